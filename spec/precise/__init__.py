"""Evaluates a declaration as it is written, in as many digits as are wanted.

This shares no code with the generator: derivatives are finite differences, and roots have their
own solver. The verifier takes it as the truth; the runtime uses it to explain a failure.
"""

from eosgen.spec.precise.evaluator import Evaluator
from eosgen.spec.precise.newton import Undefined

__all__ = ["Evaluator", "Undefined"]
