#include "model.c"

const char *eos_status_message(int status)
{
    if (status >= EOS_OUTSIDE_DOMAIN && status < EOS_OUTSIDE_DOMAIN + EOS_REQUIREMENTS)
        return eos_requirement_table[status - EOS_OUTSIDE_DOMAIN];
    switch (status) {
    case EOS_OK: return "no error";
    case EOS_BAD_PARAMETER: return "a parameter is out of bounds, or a pair matrix is malformed";
    case EOS_BAD_TEMPERATURE: return "the temperature must be positive and finite";
    case EOS_BAD_DENSITY: return "the density must be finite and not negative";
    case EOS_TOO_DENSE: return "the density must be below the model's maximum";
    case EOS_BAD_COMPOSITION: return "the mole fractions must not be negative, and must sum to 1";
    case EOS_BAD_PRESSURE: return "the pressure must be positive and finite";
    case EOS_BAD_ARGUMENT: return "an argument is not valid";
    case EOS_NO_IDEAL_GAS: return "this needs the ideal-gas heat capacity or molar mass";
    case EOS_UNSUPPORTED: return "the model does not offer this";
    case EOS_UNDEFINED: return "the model has no value here";
    case EOS_SINGULAR: return "the model is singular here, and some derivatives do not exist";
    case EOS_SUPERCRITICAL: return "there is no coexistence beyond the critical point";
    case EOS_NO_CRITICAL_POINT: return "the model has no critical point";
    case EOS_NO_SUCH_PHASE: return "that phase does not exist here, even as a metastable one";
    case EOS_OUT_OF_RANGE: return "no state of the model has these values";
    case EOS_SINGLE_PHASE: return "no second phase coexists with this one";
    case EOS_UNSTABLE: return "the phases found are themselves unstable";
    case EOS_NOT_CONVERGED: return "the solver did not converge";
    default: return "unknown status";
    }
}
