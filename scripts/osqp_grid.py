"""Prints the seconds that OSQP takes over a 16x4 grid of rho and alpha, on the QPs that come as JSON on its input."""

import json
import sys
import time

import numpy as np
import osqp
from scipy import sparse

problems = []
for arrays in json.load(sys.stdin):
    P, q, A, lower, upper = (np.array(arrays[name], dtype=float) for name in ("P", "q", "A", "l", "u"))
    P, A = (sparse.csc_matrix(m.reshape(-1, len(q))) for m in (P, A))
    problems.append((P, q, A, lower, upper))

fixed = dict(adaptive_rho=False, polishing=False, check_dualgap=False, check_termination=1, verbose=False)
began = time.perf_counter()
for rho in np.geomspace(0.01, 100, 16):
    for alpha in (1.0, 1.3, 1.6, 1.8):
        for problem in problems:
            solver = osqp.OSQP()
            solver.setup(*problem, rho=rho, alpha=alpha, **fixed)
            solver.solve(raise_error=False)
print(time.perf_counter() - began)
