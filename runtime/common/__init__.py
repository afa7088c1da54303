"""What every layer shares: arrays, units, files, threads, progress and printing."""
