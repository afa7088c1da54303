"""SAFT-VRX parameters of the n-alkanes: Table 2 and eqs 33-39 of McCabe and Kiselev (2004)."""

from __future__ import annotations

from eosgen.errors import InputError
from eosgen.spec.substances import alkane_name, carbon_number
from eosgen.spec.tables import FluidRecord

_LONGEST_RELIABLE = 40


def _molar_mass(n: int) -> float:
    return 14.027 * n + 2.016


def _segments(n: int) -> float:
    return float(1 + 6.62630348e-1 * (n - 1) ** 0.1 + 3.33333333e-1 * (n - 1))


def parameters(n: int) -> dict[str, float]:
    """For a chain of `n` carbons. The well stops widening at 7, and deepening at 28."""
    m, S = _segments(n), _segments(n) * _molar_mass(n)
    z = S / (1 + 5.68916683e-2 * n)
    j, i = min(n, 7), min(n, 28)
    S_i = _segments(i) * _molar_mass(i)
    m_epsilon = 33.0153122 + 24.6011207 * S_i**0.5 + 3.13841789 * S_i**0.75 - 2.23873902e-1 * S_i
    m_sigma = 1.34217767 + 8.64397896e-1 * S**0.5 + 8.77979912e-3 * z - 7.92051205e-2 * z**0.75
    return {
        "m": m,
        "sigma": m_sigma / m,
        "lam": 1.53051719 + 1.03349047e-1 * (j - 1) ** 0.25 - 6.51709763e-3 * (j - 1),
        "epsilon_k": m_epsilon / _segments(i),
        "g": 7.87235801 - 3.86985360e-1 * n + 4.08044603e-2 * n**1.5,
        "v1": (3.02550589 + 7.05301915e-1 * n) / (1 + 2.57032584e2 * n),
        "d1": 4.35059604e-1 + 1.13282543e-2 * n,
        "delta_eta": 2.08642177,
    }


def record(fluid: str) -> FluidRecord | None:
    n = carbon_number(fluid)
    if n is None:
        return None
    if n == 1:
        raise InputError(
            "the alkane correlations put methane's critical temperature 11 % too high; "
            "load it without a source to get eosgen's own refit"
        )
    too_long = (
        f"the SAFT-VRX correlations are unreliable beyond C{_LONGEST_RELIABLE}: "
        f"the liquid density of C{n} comes out far too low. "
        "source='eosgen2026-alkanes' reaches C100"
    )
    return FluidRecord(
        alkane_name(n),
        parameters(n),
        source="correlations",
        reference="McCabe and Kiselev, Ind. Eng. Chem. Res. 43 (2004) 2839, Table 2",
        molar_mass=_molar_mass(n),
        warning=too_long if n > _LONGEST_RELIABLE else "",
    )
