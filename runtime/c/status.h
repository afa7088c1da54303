#ifndef EOS_STATUS_H
#define EOS_STATUS_H

/* What every function returns. Unless it is EOS_OK, the results that it concerns are NaN. */
enum eos_status {
    EOS_OK = 0,
    /* The request is not valid. */
    EOS_BAD_PARAMETER = 1,
    EOS_BAD_TEMPERATURE = 2,
    EOS_BAD_DENSITY = 3,
    EOS_TOO_DENSE = 4,
    EOS_BAD_COMPOSITION = 5,
    EOS_BAD_PRESSURE = 6,
    EOS_BAD_ARGUMENT = 7,
    EOS_NO_IDEAL_GAS = 8,
    EOS_UNSUPPORTED = 9,
    /* It is valid, and has no answer. */
    EOS_UNDEFINED = 20,
    EOS_SINGULAR = 21,
    EOS_SUPERCRITICAL = 22,
    EOS_NO_CRITICAL_POINT = 23,
    EOS_NO_SUCH_PHASE = 24,
    EOS_OUT_OF_RANGE = 25,
    EOS_SINGLE_PHASE = 26,
    EOS_UNSTABLE = 27,
    /* An answer may exist, but was not found. */
    EOS_NOT_CONVERGED = 40,
    /* EOS_OUTSIDE_DOMAIN + k: the model's own requirement k, counted from 0, does not hold. */
    EOS_OUTSIDE_DOMAIN = 64
};

/* A sentence on any status. The string is static. */
const char *eos_status_message(int status);

#endif
