"""Stand-alone C for embedders: what ``eosgen generate --out`` writes, and how it is kept fresh."""
