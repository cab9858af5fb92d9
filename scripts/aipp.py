"""Prints the iterates of QP-AIPP that engine/alm/aipp_test.go expects. It shares nothing with the Go code."""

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
    x, y, a, constant, slope, gradients = z, z, 0, 0, 0 * z, 0
    while True:
        p = a / 2 + 1
        d = (p + np.sqrt(p * p + 4 * L * p * a)) / (2 * L)
        a += d
        w = d / a
        at = (1 - w) * x + w * y
        g = t * (Q @ at + r + c * A.T @ (A @ at - b)) + (at - z) / 2
        gradients += 1
        constant, slope = (1 - w) * constant + w * (s(at) - g @ at), (1 - w) * slope + w * g
        y = np.clip(z - slope / (0.5 + 1 / a), 0, 1)
        x = (1 - w) * x + w * y
        u = (z - y) / a
        eta = s(x) + n(x) - constant - slope @ y - n(y) - u @ (x - y)
        residual = np.linalg.norm(z - x + u)
        if u @ u + 2 * eta <= sigma * residual**2:
            return x, gradients, residual <= t * accuracy / 5 and eta <= t * accuracy


x, c, total = np.full(4, 0.5), 100, 0
for iteration in range(1, 101):
    x, gradients, is_settled = proximal_step(x, c)
    total += gradients
    if iteration in (1, 5, 100):
        print(f"{{{iteration}, {total}, {c}, []float64{{{', '.join(f'{v:.12g}' for v in x)}}}}},")
    if is_settled and np.linalg.norm(A @ x - b) > 5e-6:
        c *= 2
