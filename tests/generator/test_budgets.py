"""Operation counts are held, so that a change which makes kernels dearer is noticed."""

import pytest

from eosgen.build.blueprint import bundled_blueprint

BUDGETS = {}
