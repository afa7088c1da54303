"""Stand-alone C for embedders: what ``eosgen generate --out`` writes, and how it is kept fresh."""

from eosgen.export.banner import Banner, read_exports

__all__ = ["Banner", "read_exports"]
