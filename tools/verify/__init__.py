"""Checks compiled code, eosgen's or anyone's, against a declaration in high precision."""

from eosgen.verify.cases import Point
from eosgen.verify.picture import plot_digits
from eosgen.verify.report import Report
from eosgen.verify.strategies import states, variations
from eosgen.verify.verification import assert_verified, verify

__all__ = ["Point", "Report", "assert_verified", "plot_digits", "states", "variations", "verify"]
