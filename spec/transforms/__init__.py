"""Functions that make a new model out of any host model."""
