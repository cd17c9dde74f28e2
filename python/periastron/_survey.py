"""A catalogue at a glance."""

import os
import sys
from collections.abc import Iterable, Mapping
from concurrent.futures import ThreadPoolExecutor
from typing import TYPE_CHECKING, Any

from . import _core, _plot
from ._arguments import Path, file_at, optional, settings
from ._runs import RunOptions, read_run
from ._table import Table, from_columns

if TYPE_CHECKING:
    from typing_extensions import Unpack


class Survey(Table):
    """One row for each run, grouped by binary. docs/csv.md describes the columns."""

    def plot(self, ax: Any = None) -> Any:
        """Draws each run's distance from `best` against q, the spin and e. `ax` is three axes, if given."""
        return _plot.plot_survey(self, ax)

    def _shown(self) -> list[str]:
        values = ["K_conservative", "K_conservative_err", "sigmas_best", "sigmas_group"]
        return ["run", "status", "q", "chi1", "chi2", "e", *values, "warning_codes"]


def survey(
    runs: Iterable[Path] | Mapping[str, Any],
    *,
    at: float | None = None,
    output: Path | None = None,
    jobs: int = 1,
    progress: bool = True,
    t_from: float | None = None,
    t_to: float | None = None,
    fit: Mapping[str, float] | None = None,
    **options: "Unpack[RunOptions]",
) -> Survey:
    """Measures many runs, precessing ones too. A run that fails gets a row that says why, and the rest go on.

    Args:
        runs: Paths, or a dict of anything that `measure` takes, by the names to show.
        at: m Omega. By default 0.021, or as near to it as each run allows.
        output: A CSV file that gets each row as it comes. If it exists, the survey goes on from it.
        jobs: How many runs to measure at once.
        progress: Whether to count the runs on standard error.
    """
    if isinstance(runs, str | os.PathLike):
        runs = [runs]
    by_name = {os.fsencode(name): runs[name] if isinstance(runs, Mapping) else name for name in runs}  # type: ignore[index]
    m_omega, how = optional("at", at), settings(t_from, t_to, True, fit)
    with file_at(output or "") as path:
        file = _core.SurveyFile(path)
    names = [name for name in by_name if not file.has(name, m_omega)]

    def row_of(name: bytes) -> _core.SurveyRow:
        try:
            return _core.survey_run(read_run(by_name[name], **options)._run, m_omega, how)
        except (OSError, ValueError, MemoryError) as cause:
            return _core.SurveyRow(str(cause).encode(errors="backslashreplace").decode())

    pool = ThreadPoolExecutor(jobs)
    try:
        for done, (name, row) in enumerate(zip(names, pool.map(row_of, names), strict=True), 1):
            file.add(name, row)
            if progress:
                print(f"\r{done} of {len(names)} runs done", end="\n" * (done == len(names)), file=sys.stderr)
    finally:
        pool.shutdown(cancel_futures=True)
    return Survey(from_columns(file.finish()))
