"""Checks compiled code against the declaration that it was generated from."""

from eosgen.verify.check import Report, verify

__all__ = ["Report", "verify"]
