"""Runs SciPy's default differential_evolution on an objective that the caller computes.

usage: scipy_default.py DIMENSION RADIUS EVALUATIONS SEED
Points go to standard output and values come from standard input, as raw doubles.
"""
import struct
import sys

import numpy as np
from scipy.optimize import differential_evolution


def objective(x: np.ndarray) -> float:
    sys.stdout.buffer.write(x.tobytes())
    sys.stdout.buffer.flush()
    return struct.unpack("d", sys.stdin.buffer.read(8))[0]


dimension, radius, budget, seed = int(sys.argv[1]), float(sys.argv[2]), int(sys.argv[3]), int(sys.argv[4])

# The default population is 15 a dimension. A tenth of the budget is left for the default polish with L-BFGS-B.
differential_evolution(objective, [(-radius, radius)] * dimension, maxiter=int(0.9 * budget) // (15 * dimension) - 1, seed=seed)
