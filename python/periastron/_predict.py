"""The models and the paper's Table I."""

import functools
from collections.abc import Sequence
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core, _plot
from ._arguments import Reals, frequencies, number, numbers
from ._table import Table, from_rows, warn

MODELS: dict[str, str] = _core.models()
"""Each model's name, and what it is."""

SOLAR_MASS: float = _core.solar_mass
"""G M/c^3 of the Sun, in seconds."""


def broadcast(arrays: Sequence[Reals]) -> tuple[tuple[int, ...], list[Reals]]:
    """The common shape, and flat copies. A single value stays single."""
    shape = np.broadcast_shapes(*(array.shape for array in arrays))
    return shape, [
        (array if array.size == 1 else np.broadcast_to(array, shape)).flatten() for array in arrays
    ]


def _spin(body: int, chi: ArrayLike | None, spin: ArrayLike | None) -> list[Reals]:
    if spin is None:
        return [np.zeros(()), np.zeros(()), numbers(f"chi{body}", 0 if chi is None else chi, np.float64)]
    vector = numbers(f"spin{body}", spin, np.float64)
    if chi is not None or vector.shape[-1:] != (3,):
        raise ValueError(f"spin{body} must have x, y and z along its last axis, and excludes chi{body}")
    return [vector[..., axis] for axis in range(3)]


def _star(body: int, lam: ArrayLike, quadrupole: ArrayLike, f_mode: ArrayLike | None) -> list[Reals]:
    values = {"lambda": lam, "quadrupole": quadrupole, "f_mode": np.inf if f_mode is None else f_mode}
    return [numbers(f"{name}{body}", value, np.float64) for name, value in values.items()]


def orbit_arguments(
    q: ArrayLike, chi1: ArrayLike | None, chi2: ArrayLike | None, e: ArrayLike, **bodies: Any
) -> list[Reals]:
    """In the order that the library takes them."""
    spins = [*_spin(1, chi1, bodies.pop("spin1", None)), *_spin(2, chi2, bodies.pop("spin2", None))]
    stars = [
        array
        for i in (1, 2)
        for array in _star(
            i, bodies.pop(f"lambda{i}", 0), bodies.pop(f"quadrupole{i}", 1), bodies.pop(f"f_mode{i}", None)
        )
    ]
    if bodies:
        raise TypeError(f"unexpected keyword argument {next(iter(bodies))!r}")
    return [numbers("q", q, np.float64), *spins, numbers("e", e, np.float64), *stars]


class Prediction:
    """Arrays of the arguments' common shape. `K` is NaN where `status` says that the model has none.

    `K_err` (which only `best` has), `K_minus_1`, `W`, `status` and `m_omega_precession` (NaN for aligned
    spins) are computed when they are first asked for.
    """

    m_omega: Reals
    K: Reals

    def __init__(self, model: str, m_omega: Reals, orbits: list[Reals], e_kind: str) -> None:
        shape, (flat, *orbits) = broadcast([m_omega, *orbits])
        self.m_omega = flat.reshape(shape) if flat.size != 1 else np.full(shape, flat[0])
        self.K = np.empty(shape)
        self._arguments = (model, self.m_omega.reshape(-1), orbits, e_kind)
        # Only the whole table tells where `best` extrapolates, and why a point has no K.
        if model == "best" or not _core.predict_K(*self._arguments, self.K.reshape(-1)):
            self.K = self.table.K

    @functools.cached_property
    def table(self) -> Table:
        """All the columns."""
        K, K_err, K_minus_1, W, precession, index = (np.empty(self.K.shape) for _ in range(6))
        columns = [column.reshape(-1) for column in (K, K_err, K_minus_1, W, precession, index)]
        warn(_core.predict_all(*self._arguments, columns), stacklevel=6)
        names = np.array([_core.prediction_status(i) for i in range(int(index.max(initial=0)) + 1)])
        status = np.asarray(names[index.astype(int)])
        table = Table(m_omega=self.m_omega, K=K, K_err=K_err, K_minus_1=K_minus_1, W=W, status=status)
        if np.isfinite(precession).any():
            table["m_omega_precession"] = precession
        return table

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name == "m_omega_precession":
            return self.table.get(name, np.full(self.K.shape, np.nan))
        if name not in ("K_err", "K_minus_1", "W", "status"):
            raise AttributeError(f"a Prediction has no {name}")
        return self.table[name]

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws K against the frequency, with its uncertainty. Returns matplotlib's figure."""
        return _plot.plot_prediction(self.table, ax, label or self._arguments[0])

    def to_pandas(self) -> Any:
        """A pandas DataFrame, with arrays of several dimensions flattened."""
        return self.table.to_pandas()

    def __repr__(self) -> str:
        return repr(self.table)

    def _repr_html_(self) -> str:
        return self.table._repr_html_()


def predict(
    m_omega: ArrayLike,
    q: ArrayLike = 1,
    chi1: ArrayLike | None = None,
    chi2: ArrayLike | None = None,
    e: ArrayLike = 0,
    model: str = "best",
    *,
    e_kind: Literal["orbit", "waveform", "gw", "time", "turning-points", "psi4"] = "orbit",
    spin1: ArrayLike | None = None,
    spin2: ArrayLike | None = None,
    lambda1: ArrayLike = 0,
    lambda2: ArrayLike = 0,
    quadrupole1: ArrayLike = 1,
    quadrupole2: ArrayLike = 1,
    f_mode1: ArrayLike | None = None,
    f_mode2: ArrayLike | None = None,
) -> Prediction:
    """K from a model. All the numbers broadcast against each other.

    Args:
        m_omega: The mean orbital frequency times the total mass.
        q, chi1, chi2: m1/m2, and the spins along the orbital angular momentum, which are 0 unless given.
        e, e_kind: The eccentricity. By default it is the one that `measure` reports for an orbit.
        model: One of `MODELS`.
        spin1, spin2: Tilted spins in place of `chi1` and `chi2`, with z along the orbital angular momentum.
        lambda1, lambda2: The tidal deformability of a neutron star.
        quadrupole1, quadrupole2: Its spin-induced quadrupole, over a black hole's.
        f_mode1, f_mode2: Its f-mode's angular frequency times the total mass. Without it, that mode's effect
            is part of `K_err`.

    An impossible value raises `ValueError`. Where the model has no K, there is a NaN and a warning.
    """
    first = {"spin1": spin1, "lambda1": lambda1, "quadrupole1": quadrupole1, "f_mode1": f_mode1}
    second = {"spin2": spin2, "lambda2": lambda2, "quadrupole2": quadrupole2, "f_mode2": f_mode2}
    orbits = orbit_arguments(q, chi1, chi2, e, **first, **second)
    return Prediction(str(model), numbers("m_omega", m_omega, np.float64), orbits, str(e_kind))


def table_one(at: ArrayLike | None = None) -> Table:
    """K and its band for the 22 simulations of Le Tiec et al. (2013), by default over each one's range."""
    return from_rows(_core.table_one(frequencies(at)))


def m_omega_from_hertz(hertz: ArrayLike, solar_masses: float) -> Reals:
    """m Omega, from the frequency of the (2,2) wave and the total mass."""
    values, mass = numbers("hertz", hertz, np.float64), number("solar_masses", solar_masses)
    return np.reshape([_core.m_omega_from_hertz(float(value), mass) for value in values.flat], values.shape)
