"""EOSCF parameters of the n-alkanes: eq 49 of Jiang and Prausnitz (1999)."""

from __future__ import annotations

from eosgen.errors import InputError
from eosgen.spec.substances import alkane_name, carbon_number
from eosgen.spec.tables import FluidRecord

_LONGEST_TABULATED = 36
_LONGEST_RENORMALISED = 65


def renormalised_record(fluid: str) -> FluidRecord | None:
    if (n := carbon_number(fluid)) and n > _LONGEST_RENORMALISED:
        raise InputError(
            f"eoscf-rg's correlations end at C{_LONGEST_RENORMALISED}. For C{n}, a false "
            "instability of the dilute gas swallows the critical point and the saturation curve. "
            "saft-vrx with source='eosgen2026-alkanes' reaches C100"
        )
    return _record(fluid)


def _record(fluid: str) -> FluidRecord | None:
    n = carbon_number(fluid)
    if n is None or n < 2:
        return None
    M, m = 14 * n + 2, (n + 2) / 3
    too_long = f"the paper tests its correlations up to C{_LONGEST_TABULATED}, not at C{n}"
    return FluidRecord(
        alkane_name(n),
        {
            "m": m,
            "epsilon_k": (93.5976 + 4.6987 * M) / m,
            "sigma": ((19.4039 + 1.6399 * M) / m) ** (1 / 3),
            "lam": (0.8903 + 0.0429 * M) / m,
            "Phi": (0.1151 + 0.2711 * M) / m,
            "L": 11.5,
        },
        source="correlations",
        reference="Jiang and Prausnitz, J. Chem. Phys. 111 (1999) 5964, eq 49",
        warning=too_long if n > _LONGEST_TABULATED else "",
    )


def classical_record(fluid: str) -> FluidRecord | None:
    record = _record(fluid)
    return record and record._replace(
        parameters={k: v for k, v in record.parameters.items() if k not in ("Phi", "L")}
    )
