"""The methods of a loaded model that concern one phase, or a pure fluid's two."""

from eosgen.helmholtz import Helmholtz


class PureMethods(Helmholtz):
    pass
