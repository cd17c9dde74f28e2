"""The eccentricity of a run, and the initial data for the next."""

import dataclasses
import math
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core, _plot
from ._arguments import frequencies, number, settings
from ._runs import RunOptions, read_run
from ._table import Diagnostic, Table, diagnostics_of, from_columns, messages, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclasses.dataclass(frozen=True)
class Eccentricity:
    """The values at one time, named as the command's columns, and NaN where there are none.

    `e` is half the first harmonic of ln Omega, and `e_gw` the standard eccentricity of a waveform. The mean
    anomaly is 0 at periastron. Where no oscillation stands out, `e_bound` is an upper bound. `next` is the
    initial data for the next run, and `next.input_lines()` has them as the run's code takes them.
    """

    run: str
    t: float
    m_omega: float
    e: float
    e_err: float
    mean_anomaly: float
    mean_anomaly_err: float
    status: str
    reason: str
    e_bound: float
    e_gw: float
    e_gw_err: float
    radial_phase: float
    radial_phase_err: float
    K: float
    K_err: float
    source: str
    method: str
    next: _core.ExcisionData | _core.PunctureData | None
    notes: list[str] = dataclasses.field(repr=False)
    warnings: list[str]
    resolution_err: float = math.nan
    warning_codes: str = ""
    e_kind: str = ""
    diagnostics: list[Diagnostic] = dataclasses.field(default_factory=list, repr=False)
    samples: Table = dataclasses.field(default_factory=Table, repr=False, compare=False)
    """The oscillation of ln Omega that was fitted, with the residuals and the weights."""

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws the oscillation, its fit and the residuals. Returns matplotlib's figure."""
        if math.isnan(self.t):
            raise ValueError(f"there is no fit to draw. {self.reason}")
        found = f"e < {self.e_bound:.1e}" if math.isnan(self.e) else f"e = {self.e:.4g}"
        return _plot.plot_oscillation(
            self.samples, f"{label + ': ' if label else ''}{found} at t = {self.t:.5g}", ax
        )


class Eccentricities(Table):
    """The same for a list of times or frequencies: one array for each of the command's columns."""

    next: _core.ExcisionData | _core.PunctureData | None
    notes: list[str]
    warnings: list[str]
    diagnostics: list[Diagnostic]
    samples: Table

    def plot(self, ax: Any = None, label: str | None = None) -> Any:
        """Draws e and e_gw against time, with their errors. Returns matplotlib's figure."""
        return _plot.plot_eccentricities(self, ax, label)

    def _shown(self) -> list[str]:
        return ["t", "m_omega", "e", "e_err", "mean_anomaly", "status", "e_bound", "e_gw", "e_gw_err"]


def eccentricity(
    run: Any = None,
    *,
    at_time: ArrayLike | None = None,
    at: ArrayLike | None = None,
    t_from: float | None = None,
    t_to: float | None = None,
    allow_precession: bool = False,
    initial_data: _core.ExcisionData | _core.PunctureData | None = None,
    target_e: float = 0,
    target_mean_anomaly: float = 0,
    fit: Mapping[str, float] | None = None,
    **options: "Unpack[RunOptions]",
) -> Any:
    """e and the mean anomaly, from two orbits or more. The run is given as to `measure`.

    Args:
        at_time, at: A time in the run's unit, or a value of m Omega. By default, the run's reference time, or
            else the start of the fit. One value gives an `Eccentricity`. A list or an array gives
            `Eccentricities`, all from one fit.
        initial_data: What the run was started from, in place of what its files say.
        target_e, target_mean_anomaly: What the next run is to have at t = 0.
    """
    given = read_run(run, **options)
    clock = given._clock
    columns, said, next_data, source, samples = _core.eccentricity(
        given._run,
        frequencies(clock.times("at_time", at_time), "at_time"),
        frequencies(clock.m_omega(at)),
        settings(*clock.span(t_from, t_to), allow_precession, fit),
        initial_data,
        number("target_e", target_e),
        number("target_mean_anomaly", target_mean_anomaly),
    )
    for table in (columns, samples):
        table["t"] = [t + clock.origin for t in table["t"]]
    diagnostics = diagnostics_of(said)
    whole: dict[str, Any] = {
        "next": next_data,
        "notes": messages(diagnostics, "note"),
        "warnings": messages(diagnostics, "warning"),
        "diagnostics": diagnostics,
        "samples": from_columns(samples),
    }
    first_reasons = dict(zip(reversed(columns["status"]), reversed(columns["reason"]), strict=True))
    warn(whole["warnings"] + [reason for reason in first_reasons.values() if reason])
    if any(np.ndim(moments) > 0 for moments in (at_time, at) if moments is not None):
        series = Eccentricities(from_columns(columns))
        vars(series).update(whole)
        return series
    values = {
        field.name: columns[field.name][0]
        for field in dataclasses.fields(Eccentricity)
        if field.name in columns
    }
    return Eccentricity(**{**values, **whole, "source": source})
