"""Finding substances and their parameter sets, and reading parameter files."""
