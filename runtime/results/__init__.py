"""Properties and phase equilibria of mixtures."""
