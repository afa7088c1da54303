"""The figures of the papers behind the bundled models, recomputed.

The reference equations stand in for the papers' pure-fluid data.
"""

from eosgen.papers.figures import eoscf_rg, hrx_saft, qlf_cluster, saft_vrx, ssaft
from eosgen.papers.figures.panels import Panel, PaperFigure

__all__ = ["FIGURES", "Panel", "PaperFigure"]

FIGURES = {
    "saft-vrx": saft_vrx.figures(),
    "hrx-saft": hrx_saft.figures(),
    "qlf-cluster": qlf_cluster.figures(),
    "ssaft": ssaft.figures(),
    "eoscf-rg": eoscf_rg.figures(),
}
"""By the keys of `eosgen.papers.PAPERS`."""
