"""Models ranked against measurements and fitted to them, and two measurements compared."""

import dataclasses
from collections.abc import Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _plot
from ._arguments import Reals, frequencies, series
from ._measure import Measurement, as_list
from ._models import Function, Models, named, one_number
from ._predict import MODELS
from ._table import Diagnostic, Table, diagnostics_of, from_columns, messages, warn


@dataclasses.dataclass(frozen=True)
class Fit:
    """The parameters that fit best. They are NaN unless the status is ok."""

    status: str
    reason: str
    parameters: Reals
    errors: Reals
    """One standard deviation. A poor fit does not widen them, but draws a warning."""
    covariance: Reals
    chi_squared: float
    degrees_of_freedom: int
    """The independent values that the runs hold, less the parameters."""
    warnings: list[str]
    diagnostics: list[Diagnostic] = dataclasses.field(repr=False)


def fit(model: Function, results: Measurement | Iterable[Measurement], start: ArrayLike) -> Fit:
    """Fits `model(m_omega, q, chi1, chi2, *parameters)`, which returns K, to `K_conservative`.

    It uses the covariance of each run's points, and what the runs share, so a finer grid gains nothing.
    `start` has a first guess for each parameter. `table_one_measurements()` gives the paper's runs.
    """
    guess = series("start", np.atleast_1d(start))
    runs = [result._kept() for result in as_list(results)]
    status, reason, values, errors, covariance, chi_squared, freedom, said = _core.fit(
        one_number(model), runs, guess
    )
    diagnostics = diagnostics_of(said)
    warnings = messages(diagnostics, "warning")
    warn(warnings + ([reason] if reason else []))
    if status != "ok":
        values = errors = np.full(guess.size, np.nan)
        covariance, chi_squared = np.outer(values, values), np.nan
    arrays = np.array(values), np.array(errors), np.reshape(covariance, (guess.size, guess.size))
    return Fit(status, reason, *arrays, chi_squared, freedom, warnings, diagnostics)


def rank(results: Measurement | Iterable[Measurement], models: Models = tuple(MODELS)) -> Table:
    """One row for each model, by chi squared for each degree of freedom, the best first.

    A model is one of `MODELS`, or a function `model(m_omega, q, chi1, chi2)` that returns K. The models' own
    uncertainties are not counted.
    """
    columns, said = _core.rank(named(models), [result._kept() for result in as_list(results)])
    warn(messages(diagnostics_of(said), "warning"))
    return from_columns(columns)


def table_one_measurements() -> list[Measurement]:
    """The 22 simulations of Le Tiec et al. (2013), at three frequencies each, for `fit` and `rank`."""
    return [Measurement(result) for result in _core.table_one_measurements()]


class Difference(Table):
    """`difference` is the second run's K less the first's, at the first's frequency and e."""

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws the difference with its error. Returns matplotlib's figure."""
        return _plot.plot_difference(self, ax, label)

    def _shown(self) -> list[str]:
        return ["m_omega", "e", "other_e", "K", "other_K", "difference", "difference_err", "sigmas", "status"]


def difference(first: Measurement, second: Measurement, at: ArrayLike | None = None) -> Difference:
    """Compares two results, such as a simulation's and a model's, at the same frequency and the same e.

    By default that is done at the first's frequencies. A stored result has only its own.
    """
    has_own = at is None and second._analysis is not None and first.ok
    columns, said = _core.difference(
        first._source(), second._source(), frequencies(first.m_omega if has_own else at)
    )
    warn(messages(diagnostics_of(said), "warning") + [reason for reason in columns["reason"][:1] if reason])
    return Difference(from_columns(columns))
