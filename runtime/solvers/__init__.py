"""Properties and phase equilibria of pure fluids."""
