"""Columns of results, and how they are shown."""

import html
import warnings
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray


class PeriastronWarning(UserWarning):
    """Something that may make a result wrong, or the reason that there is none."""


class Diagnostic(NamedTuple):
    """One note or warning. docs/checks.md is the index of the codes."""

    code: str
    severity: str
    """Either "note" or "warning"."""
    message: str
    numbers: dict[str, float]


def diagnostics_of(tuples: Iterable[tuple[str, str, str, Any]]) -> list[Diagnostic]:
    return [Diagnostic(code, severity, message, dict(numbers)) for code, severity, message, numbers in tuples]


def messages(diagnostics: Iterable[Diagnostic], severity: str) -> list[str]:
    return [diagnostic.message for diagnostic in diagnostics if diagnostic.severity == severity]


def warn(sentences: Iterable[str], stacklevel: int = 3) -> None:
    """The default level is that of the user who called this function's caller."""
    for sentence in sentences:
        warnings.warn(sentence, PeriastronWarning, stacklevel=stacklevel)


def _cell(column: str, value: Any) -> str:
    if isinstance(value, str):
        return value
    return "" if np.isnan(value) else format(value, ".1e" if column.endswith("_err") else ".7g")


class Table(dict[str, NDArray[Any]]):
    """A dict of NumPy arrays that are also its attributes. An empty cell is NaN, or "" for text.

    `pandas.DataFrame(table)` takes it as it is.
    """

    def __getattr__(self, name: str) -> NDArray[Any]:
        if name not in self:
            raise AttributeError(f"there is no column {name}: the columns are {', '.join(self)}")
        return self[name]

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def to_pandas(self) -> Any:
        """A pandas DataFrame, with arrays of several dimensions flattened."""
        import pandas

        return pandas.DataFrame({name: values.ravel() for name, values in self.items()})

    def _shown(self) -> list[str]:
        return list(self)

    def _remarks(self) -> list[str]:
        return []

    def _lines(self) -> list[list[str]]:
        """The header and the rows, without empty columns, and with the middle of a long table left out."""
        most_at_each_end = 20
        columns = []
        for name in self._shown():
            values = self[name].ravel()
            if values.size > 2 * most_at_each_end:
                values = np.array([*values[:most_at_each_end], "...", *values[-most_at_each_end:]], object)
            cells = [_cell(name, value) for value in values]
            if any(cell not in ("", "...") for cell in cells):
                columns.append([name, *cells])
        return [list(line) for line in zip(*columns, strict=True)]

    def __repr__(self) -> str:
        lines = self._lines()
        widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
        rows = ["  ".join(map(str.rjust, line, widths)) for line in lines]
        return "\n".join(rows + self._remarks())

    def _repr_html_(self) -> str:
        rows: list[str] = []
        for line in self._lines():
            tag = "td" if rows else "th"
            rows.append("<tr>" + "".join(f"<{tag}>{html.escape(cell)}</{tag}>" for cell in line) + "</tr>")
        remarks = "".join(f"<p>{html.escape(remark)}</p>" for remark in self._remarks())
        return f"<table>{''.join(rows)}</table>{remarks}"


def from_columns(columns: Mapping[str, Sequence[Any]], names: Iterable[str] | None = None) -> Table:
    return Table({name: np.array(columns[name]) for name in (columns if names is None else names)})


def from_rows(rows: Sequence[Mapping[str, Any]]) -> Table:
    return Table({name: np.array([row[name] for row in rows]) for name in (rows[0] if rows else ())})
