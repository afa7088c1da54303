"""The committed C of the bundled models. Refresh it with ``eosgen generate --bundled``."""
