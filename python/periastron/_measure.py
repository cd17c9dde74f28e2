"""K of a run, with its errors."""

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Path, Reals, choice, file_at, frequencies, settings
from ._models import Models, named
from ._plot import plot_measurement
from ._runs import RunOptions, read_run
from ._table import Diagnostic, Table, diagnostics_of, from_columns, messages, warn

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Measurement(Table):
    """One array for each column of the measurement CSV, with one value for each frequency.

    `K` is that of the inspiral as it is, and `K_err` the error of its fit alone. `K_conservative` is that of
    a circular orbit without radiation reaction, which is what the models predict: publish it, with
    `K_conservative_err`. docs/csv.md has every column.
    """

    ok: bool
    """Whether some frequency has a K. If not, `status` and `reason` say why."""
    notes: list[str]
    """Every automatic choice, assumption and repair."""
    warnings: list[str]
    """What may make the result wrong."""
    diagnostics: list[Diagnostic]
    """Both of those, each with its code and its numbers."""

    def __init__(self, result: _core.Measurement, analysis: _core.Analysis | None = None) -> None:
        super().__init__(from_columns(result.table()))
        self.ok = result.status == "ok"
        self.diagnostics = diagnostics_of(result.diagnostics)
        self.notes = messages(self.diagnostics, "note")
        self.warnings = messages(self.diagnostics, "warning")
        self._result: _core.Measurement | None = result
        self._analysis = analysis

    def __setstate__(self, state: dict[str, Any]) -> None:
        """A pickle from before there were codes has only the sentences."""
        uncoded = [
            Diagnostic("uncoded", kind, text, {})
            for kind in ("note", "warning")
            for text in state[kind + "s"]
        ]
        vars(self).update({"diagnostics": uncoded, **state})

    def __reduce__(self) -> tuple[Any, ...]:
        """A pickle, as between processes, holds the columns and the notes, but not the fit."""
        state = {**vars(self), "_result": None, "_analysis": None}
        return dict.__new__, (Measurement,), state, None, iter(self.items())

    def _kept(self) -> _core.Measurement:
        if self._result is None:
            rows = [
                [str(cell) for cell in row]
                for row in zip(*(column.tolist() for column in self.values()), strict=True)
            ]
            (self._result,) = _core.parse_measurements([list(self), *rows])
        return self._result

    def _fit(self) -> _core.Analysis:
        if self._analysis is None:
            raise ValueError(
                "this result has no fit of its own: it was combined, read from a file or pickled"
            )
        return self._analysis

    def _source(self) -> _core.Analysis:
        return self._analysis or _core.stored_analysis(self._kept())

    def _compared(self, models: list[Any]) -> Table:
        columns, said = _core.compare(self._kept(), models)
        warn(messages(diagnostics_of(said), "warning"), stacklevel=4)
        return from_columns(columns)

    def _warn(self) -> "Measurement":
        warn(self.warnings + ([] if self.ok else [str(self.reason[0])]), stacklevel=4)
        return self

    def at(self, m_omega: ArrayLike | None) -> "Measurement":
        """The same fit at other frequencies."""
        return Measurement(_core.report(self._fit(), frequencies(m_omega)), self._analysis)._warn()

    @property
    def samples(self) -> Table:
        """The data, the fit and the residuals."""
        return from_columns(self._fit().samples())

    @property
    def covariance(self) -> Reals:
        """That of `K_conservative` between the rows, and NaN where there is none. `fit` uses it."""
        return np.array(_core.covariance(self._kept())[0] or [[np.nan]])

    @property
    def shared_covariance(self) -> Reals:
        """The part of it that other runs of the binary share, so that more runs do not reduce it."""
        return np.array(_core.covariance(self._kept())[1] or [[np.nan]])

    @property
    def resolutions(self) -> Table:
        """K and e of each resolution that was read, at these frequencies. See `all_resolutions`."""
        return from_columns(self._fit().resolutions(self.m_omega[np.isfinite(self.m_omega)]))

    def compare(self, models: Models = ("best",)) -> Table:
        """These columns, with `K_MODEL`, `diff_MODEL`, `K_MODEL_err` and `sigmas_MODEL` for each model.

        A model is one of `MODELS`, or a function `model(m_omega, q, chi1, chi2)` that returns K.
        """
        return self._compared(named(models))

    def to_csv(self, path: Path) -> None:
        """Writes what `periastron measure --format csv` prints."""
        with file_at(path) as name:
            self._kept().write(name)

    def plot(self, models: Models = ("best",), ax: Any = None, label: str | None = None) -> Any:
        """Draws K with the models, and below it their differences from `best`. Returns matplotlib's figure.

        `ax` is an axis for K alone, or a list of them for the panels from the top.
        """
        return plot_measurement(self, named(models), ax, label)

    def _shown(self) -> list[str]:
        lacks_limit = np.any(np.isnan(self.K_conservative) & ~np.isnan(self.get("K_eccentric", np.nan)))
        return [
            "m_omega",
            "K",
            "K_err",
            "e",
            "status",
            "K_conservative",
            "K_conservative_err",
            *(["K_eccentric", "K_eccentric_err"] if lacks_limit else []),
            "resolution_err",
        ]

    def _remarks(self) -> list[str]:
        return ([] if self.ok else [str(self.reason[0])]) + [f"Warning: {text}" for text in self.warnings]


def measure(
    run: Any = None,
    *,
    at: ArrayLike | None = None,
    method: Literal["inspiral", "window"] = "inspiral",
    t_from: float | None = None,
    t_to: float | None = None,
    allow_precession: bool = False,
    fit: Mapping[str, float] | None = None,
    **options: "Unpack[RunOptions]",
) -> Measurement:
    """Measures K.

    Args:
        run: A path; a `Run`; the `sxs` package's horizons, its waveform, or a tuple of both; or LALSuite's
            time series of a (2,2) mode. Leave it out to give arrays, as in `measure(t=t, h22=h)`.
        at: The values of m Omega, or astropy's frequencies of the (2,2) wave beside a mass with a unit. By
            default, a grid over the range where K holds.
        method: One fit to the whole inspiral, or the windows of Le Tiec et al. (2013).
        t_from, t_to: The span of time to use. By default, junk radiation and the plunge are found and cut.
        allow_precession: Go on although the orbital plane moves.
        fit: Options of the whole-inspiral fit, such as {"prior_width": 10}.
        options: The arrays, `q`, `chi1`, `chi2`, `mass` and the rest of `RunOptions`.

    A run that gives no K gives a result that says why, and a `PeriastronWarning`. Bad input raises
    `ValueError`, or `OSError` for a file. Other threads run meanwhile.
    """
    how, given = choice("method", method, _core.Method), read_run(run, **options)
    grid, span = frequencies(given._clock.m_omega(at)), given._clock.span(t_from, t_to)
    analysis = _core.analyse(given._run, how, grid, settings(*span, allow_precession, fit))
    return Measurement(analysis.measurement, analysis)._warn()


def as_list(results: Measurement | Iterable[Measurement]) -> list[Measurement]:
    listed = [results] if isinstance(results, Measurement) else list(results)
    for result in listed:
        if not isinstance(result, Measurement):
            raise TypeError(f"a {type(result).__name__} is not a result of measure or read_measurements")
    return listed


def combine(results: Measurement | Iterable[Measurement], at: ArrayLike | None = None) -> Measurement:
    """One result from several runs of one binary, extrapolated to e = 0.

    A result that was stored or pickled has only its own frequencies. `combine_by_binary` takes
    several binaries.
    """
    return Measurement(
        _core.report_together([run._source() for run in as_list(results)], frequencies(at))
    )._warn()


def combine_by_binary(results: Iterable[Measurement], at: ArrayLike | None = None) -> list[Measurement]:
    """`combine` for each binary of a catalogue. A run that precesses, or has no K, stays by itself."""
    found = _core.report_by_binary([run._source() for run in as_list(results)], frequencies(at))
    combined = [Measurement(result) for result in found]
    warn(text for result in combined for text in result.warnings)
    return combined


def read_measurements(path: Path) -> list[Measurement]:
    """The results in a measurement CSV, without their notes."""
    with file_at(path) as name:
        results = [Measurement(result) for result in _core.read_measurements(name)]
    warn(f"{result.run[0]}: {text}" for result in results for text in result.warnings)
    return results
