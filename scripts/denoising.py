"""Total-variation denoising by ADMM with the cosine transform, as one would write it in NumPy.

Usage: denoising.py DATA.npz GAMMA OBJECTIVE

It finds the rho that reaches the objective in the fewest iterations, and prints the seconds that those take.
"""
import itertools
import sys
import time

import numpy as np
from scipy import fft


def gradient(X):
    g = np.zeros((2, *X.shape))
    g[0, :-1], g[1, :, :-1] = X[1:] - X[:-1], X[:, 1:] - X[:, :-1]
    return g


def transposed(g):
    X = -g[0] - g[1]
    X[1:] += g[0, :-1]
    X[:, 1:] += g[1, :, :-1]
    return X


def iterates(Y, gamma, rho):
    down, right = (2 - 2 * np.cos(np.pi * np.arange(n) / n) for n in Y.shape)
    divisor, z, u = 1 + rho * (down[:, None] + right), np.zeros((2, *Y.shape)), np.zeros((2, *Y.shape))
    while True:
        X = fft.idctn(fft.dctn(Y + rho * transposed(z - u), norm="ortho") / divisor, norm="ortho")
        a = gradient(X) + u
        z = a * np.maximum(1 - gamma / rho / np.maximum(np.sqrt((a * a).sum(0)), 1e-30), 0)
        u = a - z
        yield X


def main(path, gamma, target):
    Y, gamma, fewest = next(iter(np.load(path).values())), float(gamma), 3000
    objective = lambda X: ((X - Y) ** 2).sum() / 2 + gamma * np.sqrt((gradient(X) ** 2).sum(0)).sum()
    for rho in 14, 20, 10, 28, 7, 40, 5:
        for count, X in enumerate(itertools.islice(iterates(Y, gamma, rho), fewest), 1):
            if objective(X) <= float(target):
                best, fewest = rho, count
                break
    seconds = []
    for _ in range(3):
        began = time.perf_counter()
        next(itertools.islice(iterates(Y, gamma, best), fewest - 1, None))
        seconds.append(time.perf_counter() - began)
    print(min(seconds))


if __name__ == "__main__":
    main(*sys.argv[1:])
