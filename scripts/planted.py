"""What OSQP or SCS, at its default settings, claims of each quadratic program in a file.

Usage: planted.py SOLVER PROBLEMS.json

A problem has P, q, A, l and u, row by row, with ±1e300 for a missing bound.
"""
import contextlib
import json
import os
import sys

import numpy as np
from scipy import sparse

FATES = {"solved": "optimal", "primal infeasible": "infeasible", "infeasible": "infeasible",
         "dual infeasible": "infeasible-or-unbounded", "unbounded": "infeasible-or-unbounded"}


def by_osqp(P, q, A, lower, upper):
    import osqp
    solver = osqp.OSQP()
    solver.setup(P, q, sparse.csc_matrix(A), lower, upper, verbose=False)
    result = solver.solve(raise_error=False)
    return result.info.status, result.x


def by_scs(P, q, A, lower, upper):
    import scs
    equal = lower == upper
    above, below = np.isfinite(upper) & ~equal, np.isfinite(lower) & ~equal
    data = dict(P=P, c=q, A=sparse.csc_matrix(np.vstack([A[equal], A[above], -A[below]])),
                b=np.concatenate([upper[equal], upper[above], -lower[below]]))
    result = scs.solve(data, dict(z=int(equal.sum()), l=int(above.sum() + below.sum())), verbose=False)
    return result["info"]["status"], result["x"]


def claim(solve, problem):
    P, q, A, lower, upper = (np.array(problem[name], float) for name in "PqAlu")
    lower[lower < -1e299], upper[upper > 1e299] = -np.inf, np.inf
    with contextlib.suppress(Exception):  # a refusal is no claim
        status, x = solve(sparse.csc_matrix(np.triu(P.reshape(len(q), -1))), q, A.reshape(-1, len(q)), lower, upper)
        return dict(Fate=FATES.get(status, ""), X=x.tolist() if status == "solved" else None)
    return {}


if __name__ == "__main__":
    results = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_WRONLY), 1)  # since the solvers print their refusals
    with open(sys.argv[2]) as file, results:
        json.dump([claim(globals()["by_" + sys.argv[1]], problem) for problem in json.load(file)], results)
