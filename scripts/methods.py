"""The course's methods in NumPy, to check the typed ones against.

Usage: methods.py cases          prints scenarios/testdata/methods.json
       methods.py time DATA.npz  prints the seconds of an iteration of the lasso's ADMM with a cached factor,
                                 by cho_solve and then by BLAS directly
"""
import json
import sys
import timeit

import numpy as np
from scipy import linalg, optimize, signal

ITERATIONS = 12
random = np.random.default_rng(1)
datasets, cases = {}, []


def draw(*shape, size=1.0):
    return np.round(size * random.standard_normal(shape), 2)


def soft(v, t):
    return np.sign(v) * np.maximum(abs(v) - t, 0)


def case(name, data, text=None, **params):
    """Records the last x of a generator. With no text, the case is of the example of that name."""
    def record(iterates):
        dataset = next((key for key, known in datasets.items() if known is data), name)
        datasets[dataset] = data
        steps = iterates(**data)
        for _ in range(ITERATIONS):
            parts = next(steps)
        cases.append({
            "name": name, "scenario": "typed", "dataset": dataset, "params": params, "iterations": ITERATIONS,
            "rtol": 1e-8, **({"text": text} if text else {"example": name}),
            "expect": {"x": [float(f"{v:.11g}") for part in parts for v in np.ravel(part)]},
        })
    return record


def lasso_admm(A, b, rho=2.0, gamma=0.1, direct=False):
    upper, pull = np.asfortranarray(linalg.cholesky(A.T @ A + rho * np.eye(A.shape[1]))), A.T @ b
    z = u = np.zeros(A.shape[1])
    while True:
        if direct:  # BLAS itself, which is several times as quick as cho_solve
            x = linalg.blas.dtrsv(upper, linalg.blas.dtrsv(upper, pull + rho * (z - u), trans=1))
        else:
            x = linalg.cho_solve((upper, False), pull + rho * (z - u), check_finite=False)
        z = soft(x + u, gamma / rho)
        u = u + x - z
        yield x, z


def fit(A, b, v, rho):
    return np.linalg.solve(A.T @ A + rho * np.eye(len(v)), A.T @ b + rho * v)


def reflections(share):
    def iterates(A, b):
        s = np.zeros(40)
        while True:
            x = soft(s, 0.1 / 2)
            s = s + share * (fit(A, b, 2 * x - s, 2) - x)
            yield [x]
    return iterates


def gradient_steps(momentum):
    def iterates(A, b):
        t, s, x, y = 1 / np.linalg.norm(A, 2) ** 2, 1, np.zeros(40), np.zeros(40)
        while True:
            old, x = x, soft(y - t * A.T @ (A @ y - b), 0.1 * t)
            s, last = (1 + np.sqrt(1 + 4 * s * s)) / 2, s
            y = x + momentum * (last - 1) / s * (x - old)
            yield [x]
    return iterates


def ascent(rho, step):
    def iterates(A, b, w):
        y = np.zeros(4)
        while True:
            x = np.linalg.solve(np.diag(w) + rho * A.T @ A, A.T @ (rho * b - y))
            y = y + step * (A @ x - b)
            yield [x]
    return iterates


def projections(memory):
    def iterates(p):
        x, u, v, normal = p, np.zeros(2), np.zeros(2), np.array([1, 0.25])
        while True:
            y = (x + u) / max(np.linalg.norm(x + u), 1)
            u = memory * (x + u - y)
            x = y + v + normal * max(0.4 - normal @ (y + v), 0) / (normal @ normal)
            v = memory * (y + v - x)
            yield [x]
    return iterates


def two_blocks(update_x, update_z, rows, size):
    """ADMM on rows(x) = z, from 0, where each update takes its target."""
    z = u = np.zeros(size)
    while True:
        x = update_x(z - u)
        z = update_z(rows(x) + u)
        u = u + rows(x) - z
        yield x, z


def on_equations(H, slope, A, b):
    kkt = np.block([[H, A.T], [A, np.zeros((len(b), len(b)))]])
    return np.linalg.solve(kkt, np.concatenate([-slope, b]))[:len(slope)]


def record_examples():
    lasso = {"A": draw(60, 40, size=1 / 8), "b": draw(60, size=0.5)}
    case("blocks", lasso, rho=2)(lasso_admm)
    case("scaled-admm", lasso, rho=2)(lambda A, b: ([x] for x, _ in lasso_admm(A, b)))
    case("douglas-rachford", lasso, rho=2)(reflections(1))
    case("peaceman-rachford", lasso, rho=2)(reflections(2))
    case("ista", lasso)(gradient_steps(0))
    case("fista", lasso)(gradient_steps(1))
    equations = {"A": draw(4, 12, size=1 / 3), "b": draw(4), "w": 1 + abs(draw(12))}
    case("dual-ascent", equations)(ascent(0, 0.5))
    case("multipliers", equations, rho=2)(ascent(2, 2))
    point = {"p": np.array([-2.5, 1])}
    case("projections", point)(projections(0))
    case("dykstra", point)(projections(1))

    @case("consensus", lasso, rho=2)
    def _(A, b):
        z, us = np.zeros(40), np.zeros((2, 40))
        while True:
            xs = np.array([fit(A[i * 30:][:30], b[i * 30:][:30], z - us[i], 2) for i in range(2)])
            z = soft((xs + us).mean(0), 0.1 / 4)
            us = us + xs - z
            yield [z]

    @case("sharing", {"C": draw(6, 4)}, rho=2)
    def _(C):
        X, z, u = np.zeros((6, 4)), np.zeros((6, 1)), np.zeros((6, 1))
        while True:
            X = (C + 2 * (X - X.mean(1, keepdims=True) + z - u)) / 3
            z = soft(u + X.mean(1, keepdims=True), 0.4 / 2)
            u = u + X.mean(1, keepdims=True) - z
            yield [X]

    @case("chambolle-pock", {"s": draw(80, size=3)})
    def _(s):
        x, ahead, y = np.zeros(80), np.zeros(80), np.zeros(79)
        while True:
            y = np.clip(y + 5 * np.diff(ahead), -1, 1)
            old, x = x, (x + 0.05 * (s + np.diff(y, prepend=0, append=0))) / 1.05
            ahead = 2 * x - old
            yield [x]

    known = random.integers(0, 2, (48, 48))

    @case("plug-and-play", {"known": known, "Y": known * random.integers(0, 3, (48, 48))})
    def _(known, Y):
        Z = U = np.zeros((48, 48))
        while True:
            X = (Y + 0.3 * (Z - U)) / (known + 0.3)
            Z = signal.convolve2d(X + U, np.outer([1, 2, 1], [1, 2, 1]) / 16, "same")
            U = U + X - Z
            yield [X]

    @case("three-blocks", {})
    def _():
        A, x, u = np.array([[1, 1, 1], [1, 1, 2], [1, 2, 2]]), np.ones(3), np.zeros(3)
        while True:
            for j in range(3):
                x[j] -= A[:, j] @ (A @ x + u) / (A[:, j] @ A[:, j])
            u = u + A @ x
            yield [x]

    @case("factorisation", {"C": abs(draw(8, 6)), "first": abs(draw(2, 6))})
    def _(C, first):
        W, U = first, np.zeros((8, 6))
        while True:
            V = np.array([optimize.nnls(W.T, row)[0] for row in C + U])
            X = (C + V @ W - U) / 2
            W = np.array([optimize.nnls(V, column)[0] for column in (X + U).T]).T
            U = U + X - V @ W
            yield X, V, W


def record_splittings():
    """Those of Boyd, Parikh, Chu, Peleato and Eckstein, at rho = 2."""
    tall, wide = {"A": draw(12, 4), "b": draw(12, size=2)}, {"A": draw(3, 8), "b": draw(3), "c": 1 + abs(draw(8))}

    def splitting(name, data, variables, objective, constraints):
        text = f"variable {variables}\nminimise {objective}\nsubject to {constraints}\nblocks x, z"
        return case(name, data, text, rho=2)

    def residual(update_z):
        return lambda A, b: two_blocks(lambda t: np.linalg.lstsq(A, b + t)[0], update_z, lambda x: A @ x - b, 12)

    splitting("deviations", tall, "x(4), z(12)", "norm(z, 1)", "A*x - z == b")(residual(lambda t: soft(t, 1 / 2)))
    splitting("huber", tall, "x(4), z(12)", "sum(huber(z))/2", "A*x - b == z")(
        residual(lambda t: 2 / 3 * t + soft(t, 1.5) / 3))
    splitting("pursuit", wide, "x(8), z(8)", "norm(z, 1) + 0*sum(c)", "A*x == b, x == z")(
        lambda A, b, c: two_blocks(lambda t: on_equations(np.eye(8), -t, A, b), lambda t: soft(t, 1 / 2), np.copy, 8))
    splitting("linear program", wide, "x(8), z(8)", "c'*x", "A*x == b, z >= 0, x == z")(
        lambda A, b, c: two_blocks(
            lambda t: on_equations(2 * np.eye(8), c - 2 * t, A, b), lambda t: np.maximum(t, 0), np.copy, 8))
    splitting("groups", tall, "x(4), z(4)", "sum_square(A*x - b)/2 + 3*norm(z(1:2)) + norm(z(3:4))", "x == z")(
        lambda A, b: two_blocks(lambda t: fit(A, b, t, 2), lambda t: np.concatenate(
            [g * max(1 - w / 2 / np.linalg.norm(g), 0) for g, w in [(t[:2], 3), (t[2:], 1)]]), np.copy, 4))

    @splitting("logistic", tall, "x(4), z(4)", "sum(log(1 + exp(A*x - b))) + norm(z, 1)", "x == z")
    def _(A, b):
        def update_x(t):
            x = np.zeros(4)
            for _ in range(50):
                p = 1 / (1 + np.exp(b - A @ x))
                x -= 0.7 * np.linalg.solve(A.T * (p - p * p) @ A + 2 * np.eye(4), A.T @ p + 2 * (x - t))
            return x
        return two_blocks(update_x, lambda t: soft(t, 1 / 2), np.copy, 4)

    @splitting("covariance", {"S": np.round(np.cov(draw(4, 9)), 2)}, "x(4, 4) symmetric, z(4, 4)",
               "trace(S*x) - log_det(x) + gamma*norm(z(:), 1)", "x == z")
    def _(S):
        def update_x(t):
            values, vectors = np.linalg.eigh(2 * t - S)
            return vectors * (values + np.sqrt(values ** 2 + 8)) / 4 @ vectors.T
        return two_blocks(update_x, lambda t: soft(t, 0.1 / 2), np.copy, (4, 4))

    @case("one block", wide, "variable x(8)\nminimise sum(c.*x.^2)/2\nsubject to A*x == b\nblocks x", rho=2)
    def _(A, b, c):
        y = np.zeros(3)
        while True:
            x = np.linalg.solve(np.diag(c) + 2 * A.T @ A, A.T @ (2 * b - y))
            y = y + 2 * (A @ x - b)
            yield [x]


if sys.argv[1] == "time":
    arrays = np.load(sys.argv[2])
    for direct in False, True:
        steps = lasso_admm(arrays["A"], arrays["b"].ravel(), rho=1.0, direct=direct)
        print(min(timeit.repeat(lambda: next(steps), number=300, repeat=7)) / 300)
else:
    record_examples()
    record_splittings()
    compact = lambda value: json.dumps(value, separators=(",", ":"), default=np.ndarray.tolist)
    print('{"datasets":{\n' + ",\n".join(f'"{name}":{compact(data)}' for name, data in datasets.items())
          + '},\n"cases":[\n' + ",\n".join(map(compact, cases)) + "]}")
