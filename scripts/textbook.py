"""Convex problems of the kinds in Boyd and Vandenberghe's "Convex Optimization", with their optima from CVXPY.

    python3 scripts/textbook.py FOLDER [SEED [SIZE]]

writes a NAME.problem for each, data.npz and optima.json. SIZE multiplies the dimensions.
"""
import json
import pathlib
import sys
import time

import cvxpy as cp
import numpy as np


def make_data(seed, size):
    random = np.random.default_rng(seed)
    normal, uniform = random.standard_normal, random.uniform
    n, m, k = 10 * size, 30 * size, 6 * size
    A, root, G = normal((m, n)), normal((k, 2 * k)), normal((3 * size, n))
    symmetric = lambda X: (X + X.T) / 2
    inside = uniform(0.5, 1.5, n)
    links = np.triu(uniform(size=(k, k)) < 0.4, 1) + np.eye(k, k=1) > 0
    incidence = np.array([np.eye(k)[i] - np.eye(k)[j] for i, j in zip(*np.nonzero(links))]).T
    picture = np.kron(uniform(size=(3, 4)), np.ones((4 * size, 4 * size)))
    return dict(
        A=A, b=A @ normal(n) + normal(m) ** 3 / 3, room=uniform(1, 2, m), c=normal(n), G=G, g=G @ inside,
        lengths=np.linalg.norm(A, axis=1), S=root @ root.T / k, mean=uniform(0, 0.2, k), noise=uniform(0.1, 1, n),
        B=uniform(size=(m, n)), counts=random.poisson(5, m).astype(float), returns=np.exp(0.2 * normal((m, n))),
        A0=symmetric(normal((k, k))), A1=symmetric(normal((k, k))), A2=symmetric(normal((k, k))),
        P=normal((2, m)), R=normal((m, 4)), label=np.sign(A @ normal(n) + normal(m)), E=incidence,
        signal=np.repeat(normal(5), 10 * size) + 0.3 * normal(50 * size), prior=inside / inside.sum(),
        Y=picture + 0.1 * normal(picture.shape), V=normal((3, m)), t=np.linspace(0, 1, m),
    )


def problems(d):
    """Yields a name, a text, and the same problem's objective and constraints for CVXPY."""
    A, b, c, G, g, S, room = (d[name] for name in "A b c G g S room".split())
    (m, n), k, least, most = A.shape, len(S), cp.Minimize, cp.Maximize
    x, w, r, p = cp.Variable(n), cp.Variable(k), cp.Variable(), cp.Variable(m)
    X, miss = cp.Variable((k, k), symmetric=True), A @ x - b
    xs, Xs = "variable x(size(A, 2))\n", "variable X(size(S)) symmetric\n"
    yield "chebyshev-centre", "variable x(size(A, 2)), r\nmaximize r\nsubject to A*x + r*norms(A, 2, 2) <= room", \
        most(r), [A @ x + r * d["lengths"] <= room]
    yield "analytic-centre", xs + "maximize sum(log(room - A*x))", most(cp.sum(cp.log(room - A @ x))), []
    yield "dead-zone", xs + "minimize sum(max(abs(A*x - b) - 0.5, 0))", least(cp.sum(cp.pos(cp.abs(miss) - 0.5))), []
    yield "largest-residuals", xs + "minimize sum_largest(abs(A*x - b), 5)", least(cp.sum_largest(cp.abs(miss), 5)), []
    yield "power-fit", xs + "minimize sum(abs(A*x - b).^1.5)", least(cp.sum(cp.abs(miss) ** 1.5)), []
    yield "piecewise-linear", xs + "minimize max(A*x + b)", least(cp.max(A @ x + b)), []
    yield "robust-lp", xs + "minimize c'*x\nsubject to A*x + 0.3*norm(x) <= room", \
        least(c @ x), [A @ x + 0.3 * cp.norm(x) <= room]
    yield "cone-program", xs + "minimize c'*x\nsubject to norm(A*x - b) <= sum(x) + 3*norm(b), G*x == g", \
        least(c @ x), [cp.norm(miss) <= cp.sum(x) + 3 * np.linalg.norm(b), G @ x == g]
    yield "worst-case-fit", xs + "minimize norm(A*x - b) + 0.5*norm(x)", least(cp.norm(miss) + 0.5 * cp.norm(x)), []
    yield "elastic-ball", xs + "minimize sum_square(A*x - b)\nsubject to norm(x, 1) + norm(x) <= 3", \
        least(cp.sum_squares(miss)), [cp.norm1(x) + cp.norm(x) <= 3]
    yield "huber-budget", xs + "minimize norm(x, inf)\nsubject to sum(huber(A*x - b, 2)) <= 0.7*sum(huber(b, 2))", \
        least(cp.norm_inf(x)), [cp.sum(cp.huber(miss, 2)) <= 0.7 * cp.sum(cp.huber(b, 2)).value]
    yield "ellipsoid", "variable w(length(mean))\nminimize mean'*w\nsubject to w'*S*w <= 1, w >= -0.5", \
        least(d["mean"] @ w), [cp.quad_form(w, S) <= 1, w >= -0.5]
    yield "water-filling", xs + "maximize sum(log(noise + x))\nsubject to x >= 0, sum(x) == 1", \
        most(cp.sum(cp.log(d["noise"] + x))), [x >= 0, cp.sum(x) == 1]
    yield "log-optimal", xs + "maximize mean(log(returns*x))\nsubject to x >= 0, sum(x) == 1", \
        most(cp.sum(cp.log(d["returns"] @ x)) / m), [x >= 0, cp.sum(x) == 1]
    yield "poisson", xs + "maximize counts'*log(B*x) - sum(B*x)\nsubject to x >= 0", \
        most(d["counts"] @ cp.log(d["B"] @ x) - cp.sum(d["B"] @ x)), [x >= 0]
    yield "least-divergence", xs + "minimize sum(rel_entr(x, prior))\nsubject to sum(x) == 1, c'*x >= max(c)/2", \
        least(cp.sum(cp.rel_entr(x, d["prior"]))), [cp.sum(x) == 1, c @ x >= c.max() / 2]
    yield "entropy-bound", xs + "minimize c'*x\nsubject to sum(entr(x)) >= 1.5, sum(x) == 1", \
        least(c @ x), [cp.sum(cp.entr(x)) >= 1.5, cp.sum(x) == 1]
    yield "geometric-program", xs + "minimize log_sum_exp(A*x - room)\nsubject to log_sum_exp(G*x + 1) <= 1", \
        least(cp.log_sum_exp(A @ x - room)), [cp.log_sum_exp(G @ x + 1) <= 1]
    yield "exponentials", xs + "minimize log(sum(exp(A*x - room)))\nsubject to sum(exp(x)) <= length(x)/2", \
        least(cp.log_sum_exp(A @ x - room)), [cp.sum(cp.exp(x)) <= n / 2]
    yield "fair-shares", xs + "maximize geo_mean(x)\nsubject to B*x <= room", most(cp.geo_mean(x)), [d["B"] @ x <= room]
    yield "utility", xs + "maximize sum(sqrt(x))\nsubject to B*x <= room", most(cp.sum(cp.sqrt(x))), [d["B"] @ x <= room]
    yield "delay", xs + "minimize sum(inv_pos(x))\nsubject to B*x <= room", \
        least(cp.sum(cp.inv_pos(x))), [d["B"] @ x <= room]
    yield "perspective", "variable x(size(A, 2)), r\nminimize quad_over_lin(A*x - b, r) + 4*r + norm(x, 1)", \
        least(cp.quad_over_lin(miss, r) + 4 * r + cp.norm1(x)), []
    yield "squared-hinge", xs + "minimize sum_square(pos(1 - label.*(A*x))) + norm(x, 1)", \
        least(cp.sum_squares(cp.pos(1 - cp.multiply(d["label"], A @ x))) + cp.norm1(x)), []
    yield from problems_of_matrices(d, X, Xs, p)
    yield from problems_of_signals(d)


def problems_of_matrices(d, X, Xs, p):
    S, P, V, E, least, most = d["S"], d["P"], d["V"], d["E"], cp.Minimize, cp.Maximize
    k, m, u, centre = len(S), P.shape[1], cp.Variable(2), cp.Variable((2, 1))
    pencil, words = d["A0"] + u[0] * d["A1"] + u[1] * d["A2"], "A0 + u(1)*A1 + u(2)*A2"
    yield "least-eigenvalue", f"variable u(2)\nminimize lambda_max({words}) + sum_square(u)/10", \
        least(cp.lambda_max(pencil) + cp.sum_squares(u) / 10), []
    yield "matrix-norm", f"variable u(2)\nminimize norm({words})", least(cp.sigma_max(pencil)), []
    yield "matrix-inequality", f"variable u(2)\nmaximize sum(u)\nsubject to 3*length(S)*eye(length(S)) + {words} semidefinite", \
        most(cp.sum(u)), [3 * k * np.eye(k) + pencil >> 0]
    yield "standard-sdp", "variable X(size(S)) semidefinite\nminimize trace(A0*X)\nsubject to trace(S*X) == 1, " \
        "trace(A1*X) == 0", least(cp.trace(d["A0"] @ X)), [X >> 0, cp.trace(S @ X) == 1, cp.trace(d["A1"] @ X) == 0]
    yield "sparse-components", Xs + "maximize trace(S*X) - 0.1*norm(X(:), 1)\nsubject to trace(X) == 1, X semidefinite", \
        most(cp.trace(S @ X) - 0.1 * cp.sum(cp.abs(X))), [X >> 0, cp.trace(X) == 1]
    F = cp.Variable((2, 2), symmetric=True)
    yield "covering-ellipse", "variable F(2, 2) symmetric, c(2)\nmaximize log_det(F)\n" \
        "subject to norms(F*P + c*ones(1, size(P, 2))) <= 1", \
        most(cp.log_det(F)), [cp.norm(F @ P + centre @ np.ones((1, m)), axis=0) <= 1]
    yield "smallest-circle", "variable c(2)\nminimize max(norms(P - repmat(c, 1, size(P, 2))))", \
        least(cp.max(cp.norm(P - centre @ np.ones((1, m)), axis=0))), []
    yield "facility", "variable c(2)\nminimize sum(norms(P - c))", \
        least(cp.sum(cp.norm(P - centre @ np.ones((1, m)), axis=0))), []
    design, ps = V @ cp.diag(p) @ V.T, "variable p(size(V, 2)) nonnegative\n"
    simplex = [p >= 0, cp.sum(p) == 1]
    yield "d-optimal", ps + "maximize log_det(V*diag(p)*V')\nsubject to sum(p) == 1", most(cp.log_det(design)), simplex
    yield "e-optimal", ps + "maximize lambda_min(V*diag(p)*V')\nsubject to sum(p) == 1", \
        most(cp.lambda_min((design + design.T) / 2)), simplex
    edges = cp.Variable(E.shape[1])
    yield "fastest-mixing", "variable w(size(E, 2))\nn = size(E, 1)\nminimize norm(eye(n) - E*diag(w)*E' - ones(n, n)/n)", \
        least(cp.sigma_max(np.eye(k) - E @ cp.diag(edges) @ E.T - 1 / k)), []
    W = cp.Variable((d["A"].shape[1], 4))
    misfit, Ws = cp.sum_squares(d["A"] @ W - d["R"]), "variable W(size(A, 2), 4)\nminimize norm(A*W - R, 'fro')^2"
    yield "many-tasks", Ws + " + 8*sum(norms(W, 2, 2))", least(misfit + 8 * cp.sum(cp.norm(W, axis=1))), []
    yield "reduced-rank", Ws + "\nsubject to norm_nuc(W) <= 0.5", least(misfit), [cp.normNuc(W) <= 0.5]


def problems_of_signals(d):
    signal, Y, least = d["signal"], d["Y"], cp.Minimize
    x, X = cp.Variable(len(signal)), cp.Variable(Y.shape)
    xs, Xs = "variable x(length(signal))\n", "variable X(size(Y))\n"
    yield "isotonic", xs + "minimize norm(x - signal)\nsubject to diff(x) >= 0", \
        least(cp.norm(x - signal)), [cp.diff(x) >= 0]
    yield "convex-fit", xs + "minimize sum_square(x - signal)\nsubject to diff(x, 2) >= 0", \
        least(cp.sum_squares(x - signal)), [cp.diff(x, 2) >= 0]
    yield "least-fuel", xs + "minimize sum(max(abs(x), 2*abs(x) - 1))\nsubject to abs(cumsum(x) - signal) <= 0.5", \
        least(cp.sum(cp.maximum(cp.abs(x), 2 * cp.abs(x) - 1))), [cp.abs(cp.cumsum(x) - signal) <= 0.5]
    down = cp.vstack([X[1:] - X[:-1], np.zeros((1, Y.shape[1]))])
    right = cp.hstack([X[:, 1:] - X[:, :-1], np.zeros((Y.shape[0], 1))])
    tv = cp.sum(cp.norm(cp.vstack([cp.vec(down, "C"), cp.vec(right, "C")]), axis=0))
    yield "discrepancy", Xs + "minimize tv(X)\nsubject to norm(X - Y, 'fro') <= 0.1*sqrt(numel(Y))", \
        least(tv), [cp.norm(X - Y, "fro") <= 0.1 * np.sqrt(Y.size)]
    yield "impulses", Xs + "minimize sum(sum(abs(X - Y))) + 0.8*tv(X)\nsubject to 0 <= X <= 1", \
        least(cp.sum(cp.abs(X - Y)) + 0.8 * tv), [X >= 0, X <= 1]
    yield "variation-budget", Xs + "minimize norm(X - Y, 'fro')^2\nsubject to tv(X) <= tv(Y)/4", \
        least(cp.sum_squares(X - Y)), [tv <= value_at(tv, X, Y) / 4]


def value_at(expression, variable, value):
    variable.value = value
    return expression.value


def main(folder, seed=1, size=1):
    folder, data, optima, seconds = pathlib.Path(folder), make_data(int(seed), int(size)), {}, {}
    folder.mkdir(parents=True, exist_ok=True)
    np.savez(folder / "data.npz", **data)
    for name, text, objective, constraints in problems(data):
        problem, began = cp.Problem(objective, constraints), time.perf_counter()
        problem.solve(solver=cp.CLARABEL)
        if np.isfinite(problem.value):  # some draws are unbounded or infeasible
            optima[name], seconds[name] = problem.value, time.perf_counter() - began
            (folder / f"{name}.problem").write_text(text + "\n")
    (folder / "optima.json").write_text(json.dumps(optima, indent=0))
    (folder / "seconds.json").write_text(json.dumps(seconds, indent=0))


if __name__ == "__main__":
    main(*sys.argv[1:])
