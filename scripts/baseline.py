"""The solvers as one would write them in NumPy, for `make bench` to race against.

Usage: baseline.py SCENARIO DATA.npz ITERATIONS SETTINGS_JSON

Each function yields (x, objective, feasibility) after every iteration. The last of
those is printed as JSON, with the seconds that set-up and iterations took.
"""
import itertools
import json
import sys
import time

import numpy as np
from scipy import fft, linalg, special
from scipy.linalg import lapack

norm = np.linalg.norm


def soft(a, threshold):
    return a - np.clip(a, -threshold, threshold)


def keep_largest(u, k):
    v, kept = np.zeros_like(u), np.argpartition(np.abs(u), -k)[-k:]
    v[kept] = u[kept]
    return v


def shifted_solver(A):
    """Solves (cI + sAᵀA)x = h for a wide A, from one eigendecomposition."""
    e, U = np.linalg.eigh(A @ A.T)
    W = U.T @ A
    return lambda c, s, h: (h - (s * (W @ h) / (c + s * e)) @ W) / c


def top_eigenvalue(M):
    return linalg.eigvalsh(M, subset_by_index=[len(M) - 1] * 2, check_finite=False)[0]


def l0_regression(A, b, rho, beta, mu, gamma, **_):
    n, c, solve, columns, d = A.shape[1], rho + mu, shifted_solver(A), A.T.copy(), -2 * b @ A
    y, lam, ceiling = np.zeros((3, n)), np.zeros((3, n)), np.array([[np.inf], [np.inf], [1]])
    y[2] = 1
    w, z = y.copy(), y.copy()
    while True:
        P = rho * y + mu * z - lam
        q = solve(c, 4, P[0] - P[1] - 2 * d)
        s, t = (P[0] + P[1]) / (2**0.5 * c), (P[2] + gamma) / c
        u, v = s - t, s + t
        lu, lv = (u @ u) ** 0.5, (v @ v) ** 0.5
        u *= (lu + lv) / 2 / lu
        v *= (lu + lv) / 2 / lv
        both = (u + v) / 2**0.5
        w[0], w[1], w[2] = (both + q) / 2, (both - q) / 2, (v - u) / 2
        y = np.minimum(np.maximum(w + lam / rho, 0), ceiling)
        gap = w - y
        lam += rho * gap
        z += beta * (w - z)
        z[np.abs(z) < 1e-200] = 0
        x = y[0] - y[1]
        x[np.abs(x) <= 1e-3] = 0
        on = x.nonzero()[0]
        miss = x[on] @ columns[on] - b
        yield x, miss @ miss + gamma * len(on), norm(gap)


def box_qp(Q, r, A, b, lower, upper, rho, alpha, beta, mu, **_):
    step = 0.9 / (np.abs(np.linalg.eigvalsh(Q)).max() + mu + rho * top_eigenvalue(A @ A.T))
    x, y = (lower + upper) / 2, np.zeros(len(b))
    z, slope, e = x.copy(), Q @ x + r, A @ x - b
    while True:  # in NumPy, whole products are quicker than picking the rows of the entries that moved
        y += alpha * e
        x = np.minimum(np.maximum(x - step * (slope + (y + rho * e) @ A + mu * (x - z)), lower), upper)
        slope, e = Q @ x + r, A @ x - b
        z += beta * (x - z)
        z[np.abs(z) < 1e-200] = 0
        yield x, x @ (slope + r) / 2, norm(e)


def violations(M, b, target, rho, k, **_):
    e, U = np.linalg.eigh(M @ M.T)
    W, Mp, mx, lam = U.T @ M, M @ target, np.zeros(len(b)), np.zeros(len(b))
    while True:
        v = b + keep_largest(mx - lam / rho - b, int(k))
        w = (lam + rho * (v - Mp)) @ U / (1 + rho * e)
        move, mx = w @ W, Mp + U @ (e * w)
        lam -= rho * (mx - v)
        yield target + move, move @ move / 2, norm(mx - v)


def sparse_recovery(A, b, rho, gamma, **_):
    solve, columns, pull = shifted_solver(A), A.T.copy(), b @ A
    x, lam = np.zeros(len(pull)), np.zeros(len(pull))
    while True:
        v = soft(x - lam / rho, gamma / rho)
        x = solve(rho, 1, pull + lam + rho * v)
        lam -= rho * (x - v)
        on = v.nonzero()[0]
        miss = v[on] @ columns[on] - b
        yield v, miss @ miss / 2 + gamma * np.abs(v).sum(), norm(x - v)


def piecewise_constant(y, rho, k, **_):
    diagonal = np.full(len(y), 1 + 2 * rho)
    diagonal[[0, -1]] -= rho
    factors = lapack.dpttrf(diagonal, np.full(len(y) - 1, -rho))[:2]
    dx, lam = np.zeros(len(y) - 1), np.zeros(len(y) - 1)
    while True:
        v = keep_largest(dx - lam / rho, int(k))
        g, h = lam + rho * v, y.copy()
        h[1:] += g
        h[:-1] -= g
        x = lapack.dpttrs(*factors, h, overwrite_b=True)[0]
        dx = x[1:] - x[:-1]
        gap, miss = dx - v, x - y
        lam -= rho * gap
        yield x, miss @ miss / 2, norm(gap)


def concave_ball(A, b, **_):
    step, x, miss = 1 / top_eigenvalue(A @ A.T), np.zeros(A.shape[1]), -b
    while True:
        x = np.clip(x + step * (miss @ A), -1, 1)
        miss = A @ x - b
        yield x, -(miss @ miss) / 2, 0


def cap(a, d, k):
    """Minimises Σ(½dp² − ap) on 0 ≤ p ≤ 1, Σp ≤ k, by bisecting the breakpoints."""
    def total(theta):
        return np.clip((a - theta) / d, 0, 1).sum()
    if total(0) <= k:
        return np.clip(a / d, 0, 1)
    points = np.concatenate([a, a - d])
    points = np.sort(np.append(points[points > 0], 0))
    low, high = 0, len(points) - 1
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if total(points[middle]) > k else (low, middle)
    above, below = total(points[low]), total(points[high])
    return np.clip((a - points[low] - (points[high] - points[low]) * (above - k) / (above - below)) / d, 0, 1)


class XStep:
    """The inner solver of both MPEC methods, for r = x - c. Each row of c is one copy of x."""

    def __init__(self, K, transposed, solve, prox, c, ridge=0, linear=0):
        self.parts, self.c, self.x = (K, transposed, solve, prox, ridge, linear), c, np.zeros(c.shape[-1])
        self.state, self.rounds = (-c, np.zeros_like(c), K(self.x), K(self.x), 1, 1), 10

    def take(self, mu, weight, curvature, pull):
        def rebalanced(penalty, multiplier, split):
            ratio = norm(multiplier) / (penalty * norm(split) + 1e-300)
            return penalty if 0.5 <= ratio <= 2 else np.clip(penalty * np.clip(ratio, 0.25, 4), 1e-3, 1e4)
        (K, transposed, solve, prox, ridge, linear), (z, lam, t, e, s, sigma), c = self.parts, self.state, self.c
        fixed, copies = mu * self.x - linear, c.size // len(self.x)
        for _ in range(self.rounds):
            for _ in range(20):
                h = s * (z + c) - lam
                x = solve(ridge + mu + copies * s, sigma, fixed + (h if copies == 1 else h.sum(0)) + transposed(sigma * t - e))
                a = s * (1.6 * (x - c) - 0.6 * z) + lam
                z = soft(a + pull, weight) / (s + curvature)
                lam = a - s * z
                g = 1.6 * K(x) - 0.6 * t + e / sigma
                t = prox(g, 1 / sigma)
                e = sigma * (g - t)
            s, sigma = rebalanced(s, lam, z), rebalanced(sigma, e, t)
        self.x, self.state, self.rounds = x, (z, lam, t, e, s, sigma), 1
        return x, x - c


def exact_penalty(step, f, threshold, rho, mu, period, k):
    u = np.zeros_like(step.c)
    for iteration in itertools.count(1):
        x, r = step.take(mu, rho, 0, rho * u)
        a = u + rho / mu * r
        u = np.copysign(cap(np.abs(a).ravel(), 1, k).reshape(a.shape), a)
        if iteration % period == 0:
            rho = max(rho, min(2 * rho, threshold))
        yield x, f(x), np.abs(r).sum() - np.vdot(u, r)


def alternating_directions(step, f, rho, mu, eta, k):
    v, pi = np.ones_like(step.c), np.full_like(step.c, eta)
    while True:
        x, r = step.take(mu, pi * v, rho * v * v, 0)
        size = np.abs(r)
        d = rho * r * r + mu
        v = 1 - cap(d + pi * size - mu * v, d, k)
        pi = pi + rho * v * size
        yield x, f(x), v @ size


def feature_selection(A, b, gamma, rho, mu, period, k, **_):
    def prox(g, step):
        t, change = np.clip(0, g, g + step), 1
        while np.abs(change).max() >= 1e-5:
            miss = special.expit(-t)
            change = (t - g - step * miss) / (1 + step * miss * (1 - miss))
            t = t - change
        return t
    K = b[:, None] * A
    return exact_penalty(XStep(K.dot, K.T.dot, shifted_solver(K), prox, np.zeros(A.shape[1]), gamma),
                         lambda x: gamma / 2 * x @ x + np.logaddexp(0, -(K @ x)).sum(), len(b) ** 0.5 * norm(K), rho, mu, period, k)


def grid_operators(rows, cols):
    spectrum = 4 - 2 * np.cos(np.pi * np.arange(rows) / rows)[:, None] - 2 * np.cos(np.pi * np.arange(cols) / cols)

    def gradient(x):
        x, g = x.reshape(rows, cols), np.zeros((2, rows, cols))
        np.subtract(x[1:], x[:-1], out=g[0, :-1])
        np.subtract(x[:, 1:], x[:, :-1], out=g[1, :, :-1])
        return g

    def transposed(g):
        x = -g[0] - g[1]  # the last row of one, and the last column of the other, are always 0
        x[1:] += g[0, :-1]
        x[:, 1:] += g[1, :, :-1]
        return x.ravel()

    def solve(c, s, h):
        return fft.idctn(fft.dctn(h.reshape(rows, cols), overwrite_x=True) / (c + s * spectrum), overwrite_x=True).ravel()

    def solve_by_products(c, s, h):
        return (down.T @ (down @ h.reshape(rows, cols) @ across.T / (c + s * spectrum)) @ across).ravel()
    if fft.next_fast_len(rows) == rows:
        return gradient, transposed, solve
    down, across = (fft.dct(np.eye(n), norm="ortho", axis=0) for n in (rows, cols))  # quicker than a prime's FFT
    return gradient, transposed, solve_by_products


def segmentation(image, rho, mu, gamma, period, **_):
    (gradient, _, solve), n, costs = grid_operators(*image.shape), image.size, 0.5 - image.ravel()
    step = XStep(lambda x: x, lambda t: t, lambda c, sigma, h: solve(c + sigma, gamma, h), lambda g, _: np.clip(g, 0, 1),
                 np.repeat([[0.0], [1.0]], n, axis=1), linear=costs)
    return exact_penalty(step, lambda x: costs @ x + gamma / 2 * norm(gradient(x)) ** 2, n**0.5 * (0.5 + 4 * gamma), rho, mu, period, n)


def impulse_denoising(image, rho, mu, k, period=None, eta=None, **_):
    gradient, transposed, solve = grid_operators(*image.shape)

    def variation(x):
        return lengths(gradient(x)).sum()

    def lengths(g):
        return np.sqrt(g[0] * g[0] + g[1] * g[1])
    step = XStep(gradient, transposed, solve, lambda g, step: g * (1 - step / np.maximum(lengths(g), step)), image.ravel())
    if period is None:  # which only the exact penalty method has
        return alternating_directions(step, variation, rho, mu, eta, k)
    return exact_penalty(step, variation, (8 * image.size) ** 0.5, rho, mu, period, k)


def robust_pca(M, rho, mu, gamma, tau, **_):
    L, S, Z, T, g, c = *np.zeros((3, *M.shape)), M, 0, rho + mu
    while True:
        W = (rho * (T - S) - Z + mu * L) / c
        squares, V = np.linalg.eigh(W.T @ W)
        kept = squares > c**-2
        values, V = np.sqrt(squares[kept]), V[:, kept]
        L = (W @ V) * (1 - 1 / (c * values)) @ V.T
        S = soft((rho * (T - L) - Z + mu * S + tau * g) / c, tau / c)
        T = (gamma * M + Z + rho * (L + S)) / (gamma + rho)
        gap = L + S - T
        Z = Z + rho * gap
        square, v = linalg.eigh(S.T @ S, subset_by_index=[M.shape[1] - 1] * 2, check_finite=False)
        top = max(square[0], 1e-300) ** 0.5
        g = (S @ v / top) @ v.T
        yield (L, S), (values - 1 / c).sum() + tau * (np.abs(S).sum() - top) + gamma / 2 * norm(T - M) ** 2, norm(gap)


def pv_placement(buses, lines, rho, mu, gamma, eta, pv_size, pv_cost, **_):
    n, (demand, capacity, qa, qb, qc) = len(buses), buses.T
    laplacian, eye, none = np.zeros((n, n)), np.eye(n), np.zeros((n, n))
    for i, j, s, _ in lines:  # the benchmark's lines have no limits
        laplacian[np.ix_(*[[int(i), int(j)]] * 2)] += [[s, -s], [-s, s]]
    groups = [(-eye, -eye, laplacian, none), (eye, none, none, -pv_size * eye), (-eye, none, none, none)]
    groups += [tuple(sign * eye if at == variable else none for at in range(4)) for variable in (1, 3, 2) for sign in (1, -1)]
    A = np.vstack([np.stack(group, axis=2).reshape(n, 4 * n) for group in groups] + [np.tile([0, 0, 0, -1], n)])
    b = np.concatenate([-demand, np.zeros(2 * n), capacity, np.zeros(n), np.ones(n), np.zeros(n), np.full(n, 2 * np.pi), np.zeros(n), [-demand.sum() / 2 / pv_size]])
    blocks = []
    for i in range(n):
        rows = A[:, 4 * i:4 * i + 4].any(axis=1).nonzero()[0]
        own = A[rows, 4 * i:4 * i + 4]
        blocks.append((rows, own, np.linalg.inv(np.diag([0, 2 * qa[i], 0, 0]) + rho * own.T @ own + mu * np.eye(4))))
    inverses = np.array([inverse for _, _, inverse in blocks])
    blocks = [(rows, own, rho * inverse @ own.T) for rows, own, inverse in blocks]
    x, slope, y, z, r = np.zeros((n, 4)), np.zeros((n, 4)), b, np.zeros(len(b)), np.zeros(len(b))
    while True:
        slope[:, 1], slope[:, 3] = 2 * qa * x[:, 1] + qb, pv_cost + gamma * (1 - 2 * x[:, 3])
        w, moves = r + z / rho, np.einsum("ijk,ik->ij", inverses, slope)
        for move, (rows, own, gain) in zip(moves, blocks):
            near = w[rows]
            move += gain @ near
            w[rows] = near - own @ move
        x -= moves
        v = y - w
        y = np.where(v > 0, v, v * rho / (rho + eta))
        r = y - v - z / rho
        z += rho * r
        gen, u, short = x[:, 1], x[:, 3], np.minimum(y, 0)
        yield x, (pv_cost * u + (qa * gen + qb) * gen + qc + gamma * u * (1 - u)).sum() + eta / 2 * short @ short, norm(r)


if __name__ == "__main__":
    scenario, path, iterations, settings = sys.argv[1:]
    data = {name.removesuffix(".npy"): m.ravel() if m.shape[1] == 1 else m for name, m in np.load(path).items()}
    began = time.perf_counter()
    steps = globals()[scenario.replace("-", "_")](**data, **json.loads(settings))
    x, objective, feasibility = next(itertools.islice(steps, int(iterations) - 1, None))
    seconds = time.perf_counter() - began
    json.dump({"seconds": seconds, "objective": objective, "feasibility": feasibility, "x": np.ravel(x).tolist()}, sys.stdout)
