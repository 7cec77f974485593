"""Studies of many runs: comparisons, batches, grid studies, optimisation and uncertainty."""
