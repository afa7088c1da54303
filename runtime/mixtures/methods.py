"""The methods of a loaded model that concern mixtures."""

from eosgen.pure.methods import PureMethods


class MixtureMethods(PureMethods):
    pass
