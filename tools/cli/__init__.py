"""The ``eosgen`` command: argument parsing and printing only."""
