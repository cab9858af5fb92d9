"""Prints scenarios/testdata/rivals.json: iterates of QP-AIPP and of the l1 fit of steps, without the Go code."""

import json

import numpy as np

Q = np.array([[1, 2, 0, -1], [2, -2, 1, 0], [0, 1, -1, 0.5], [-1, 0, 0.5, 0.3]])
r = np.array([-1, 0.5, 0.2, -0.4])
A = np.array([[1, 1, 1, 1], [0.5, -1, 0, 2]])
b = np.array([2, 1])
L_Q = max(abs(np.linalg.eigvalsh(Q)))
t, sigma, accuracy = 1 / (2 * L_Q), 0.1, 1e-3


def proximal_step(z, c):
    def n(x):
        return (x - z) @ (x - z) / 4

    def s(x):
        return t * (x @ Q @ x / 2 + r @ x + c / 2 * np.sum((A @ x - b) ** 2)) + n(x)

    L = t * (L_Q + c * np.sum(A**2)) + 0.5
    x, y, a, constant, slope = z, z, 0, 0, 0 * z
    while True:
        p = a / 2 + 1
        d = (p + np.sqrt(p * p + 4 * L * p * a)) / (2 * L)
        a += d
        w = d / a
        at = (1 - w) * x + w * y
        g = t * (Q @ at + r + c * A.T @ (A @ at - b)) + (at - z) / 2
        constant, slope = (1 - w) * constant + w * (s(at) - g @ at), (1 - w) * slope + w * g
        y = np.clip(z - slope / (0.5 + 1 / a), 0, 1)
        x = (1 - w) * x + w * y
        u = (z - y) / a
        eta = s(x) + n(x) - constant - slope @ y - n(y) - u @ (x - y)
        residual = np.linalg.norm(z - x + u)
        if u @ u + 2 * eta <= sigma * residual**2:
            return x, residual <= t * accuracy / 5 and eta <= t * accuracy


def aipp(x, c):
    while True:
        x, is_settled = proximal_step(x, c)
        violation = np.linalg.norm(A @ x - b)
        yield x, x @ Q @ x / 2 + r @ x, violation
        if is_settled and violation > 5e-6:
            c *= 2


def l1_fit(y, radius, rho):
    D = np.diff(np.eye(len(y)), axis=0)
    x, multiplier = 0 * y, np.zeros(len(D))
    while True:
        u = D @ x + multiplier / rho
        sums = np.cumsum(np.sort(abs(u))[::-1])
        v = np.sign(u) * np.maximum(abs(u) - max(0, *((sums - radius) / np.arange(1, len(u) + 1))), 0)
        x = np.linalg.solve(np.eye(len(y)) + rho * D.T @ D, y + D.T @ (rho * v - multiplier))
        multiplier += rho * (D @ x - v)
        yield x, np.sum((x - y) ** 2) / 2, np.linalg.norm(D @ x - v)


def case(scenario, solver, params, iterations, iterates):
    x, objective, feasibility = zip(*(next(iterates) for _ in range(iterations)))
    expect = dict(objective=objective, feasibility=feasibility, x=list(x[-1]))
    names = dict(name=f"{scenario}-{solver}", dataset=scenario, scenario=scenario, solver=solver)
    return dict(names, params=params, iterations=iterations, rtol=1e-8, expect=expect)


start, series = np.full(4, 0.5), np.array([0.1, -0.2, 0, 2.1, 1.8, 2, 0.9, 1.2])
box = dict(Q=Q, r=r, A=A, b=b, lower=np.zeros(4), upper=np.ones(4), x0=start)
cases = [
    case("box-qp", "qp-aipp", dict(rho=100), 100, aipp(start, 100)),  # long enough for c to double
    case("piecewise-constant", "l1-fit", dict(rho=3, k=2), 30, l1_fit(series, 2, 3)),
]
datasets = {"box-qp": box, "piecewise-constant": dict(y=series)}
print(json.dumps(dict(cases=cases, datasets=datasets), default=np.ndarray.tolist))
