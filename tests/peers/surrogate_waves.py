"""Writes precessing waves of NRSur7dq2 to the file that is named. It needs NumPy 1, and so its own Python."""

import sys

import numpy as np
from NRSur7dq2 import NRSurrogate7dq2
from scipy.interpolate import CubicSpline

BINARIES = [
    (1.5, (0.5, 0, 0.2), (0, 0, 0)),
    (2, (0.7, 0, 0.2), (0, 0.5, -0.3)),
    (1, (0.7, 0, 0), (0.5, 0.5, 0)),
    (1, (0.7, 0, 0), (-0.7, 0, 0)),
]


def main():
    surrogate = NRSurrogate7dq2()
    t = np.arange(-4499, 90, 0.5)
    arrays = {"t": t}
    for number, (q, *spins) in enumerate(BINARIES):
        spins = np.array(spins, float)
        modes = surrogate(q, *spins, t=t, LMax=2)
        (w, x, y, z), phase, *_ = surrogate.get_dynamics(q, *spins)
        axis = np.array([2 * (x * z + w * y), 2 * (y * z - w * x), w * w - x * x - y * y + z * z]).T
        arrays[f"binary{number}"] = np.r_[q, spins.ravel()]
        arrays[f"modes{number}"] = np.array([modes[2, m] for m in range(-2, 3)])
        arrays[f"axis{number}"] = CubicSpline(surrogate.tds, axis)(t)
        arrays[f"phase{number}"] = CubicSpline(surrogate.tds, phase)(t)
    np.savez(sys.argv[1], **arrays)


if __name__ == "__main__":
    main()
