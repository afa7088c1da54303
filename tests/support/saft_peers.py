"""A loaded pcp-saft, saft-vr-mie or cpa model as FeOs or teqp has it."""

import itertools

import numpy as np

R = 8.31446261815324
_OF_SITES = ("na", "nb", "epsilon_k_ab", "kappa_ab", "rc_ab")


def in_feos(eos):
    import feos

    values = {k: np.atleast_1d(v) for k, v in eos.parameters.items()}
    names = [feos.Identifier(name=name) for name in eos.fluids]

    def keywords(index):
        own = {k: v[index] for k, v in values.items() if v.ndim == len(index) and v[index]}
        own = {k if k in ("k_ij", "gamma_ij") else k.removesuffix("_ij"): v for k, v in own.items()}
        sites = {k: own.pop(k) for k in _OF_SITES if k in own}
        if len(index) == 2 and sites and "kappa_ab" in values:
            sites.setdefault("kappa_ab", np.sqrt(values["kappa_ab"][list(index)].prod()))
        return {**own, "association_sites": [sites]} if sites else own

    pure = [feos.PureRecord(name, 1.0, **keywords((k,))) for k, name in enumerate(names)]
    pairs = [
        feos.BinaryRecord(names[a], names[b], **keywords((a, b)))
        for a, b in itertools.combinations(range(len(names)), 2)
        if keywords((a, b))
    ]
    model = feos.EquationOfState.saftvrmie if "lr" in values else feos.EquationOfState.pcsaft
    return model(feos.Parameters.from_records(pure, pairs))


def cpa_in_teqp(eos, radial):
    import teqp

    values = {k: np.atleast_1d(v).tolist() for k, v in eos.parameters.items()}
    pures = [
        {
            "a0i / Pa m^6/mol^2": values["a0"][k],
            "bi / m^3/mol": values["b"][k],
            "c1": values["c1"][k],
            "Tc / K": values["Tc"][k],
            "epsABi / J/mol": R * values["epsilon_k_ab"][k],
            "betaABi": values["beta"][k],
            "sites": ["H"] * int(values["na"][k]) + ["e"] * int(values["nb"][k]),
        }
        for k in range(len(eos.fluids))
    ]
    model = {"cubic": "SRK", "radial_dist": radial, "pures": pures, "R_gas / J/mol/K": R}
    model |= {"kmat": values["k_ij"]} if "k_ij" in values else {}
    # Given any "options", teqp 0.23.2 takes the CS function whatever it is told.
    return teqp.make_model({"kind": "CPA", "model": model}, validate=False)
