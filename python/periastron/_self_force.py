"""The self-force terms in W = 1/K^2, fitted to simulations."""

import dataclasses
from collections.abc import Iterable
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, choice, frequencies, number
from ._measure import Measurement
from ._table import Table, from_columns, warn

_DATA_COLUMNS = ("name", "q", "chi1", "chi2", "m_omega", "W1", "W1_err", "W2", "W2_err")
_FIT_COLUMNS = ("m_omega", "W1", "W1_err", "truncation", "W_GSF", "W_GSF_err")


@dataclasses.dataclass(frozen=True)
class SelfForce:
    """The fit of W_1 = 14 x^2 (1 + c1 x)/(1 + c2 x + c3 x^2). docs/csv.md explains the columns."""

    status: str
    reason: str
    data: Table
    """`W1` and `W2` of each binary at each of its frequencies."""
    fit: Table
    """The fitted `W1` and `W_GSF`. Empty unless the status is ok."""
    coefficients: Reals
    """c1, c2 and c3, which are nearly degenerate: use the band of `fit`."""
    covariance: Reals
    misfit: float
    """The root mean square of the residuals, in units of the errors."""
    notes: list[str]
    warnings: list[str]


def _result(fields: dict[str, Any]) -> SelfForce:
    arrays: dict[str, Any] = {
        "data": from_columns(fields["data"], _DATA_COLUMNS),
        "fit": from_columns(fields["fit"], _FIT_COLUMNS) if "fit" in fields else Table(),
        "coefficients": np.array(fields.get("coefficients", np.full(3, np.nan))),
        "covariance": np.array(fields.get("covariance", np.full((3, 3), np.nan))),
    }
    result = SelfForce(**(fields | arrays))
    warn(result.warnings + ([] if result.status == "ok" else [result.reason]), stacklevel=4)
    return result


def self_force(
    results: Iterable[Measurement],
    at: ArrayLike | None = None,
    weights: Literal["automatic", "equal", "error"] = "automatic",
    pool_spins: bool = False,
) -> SelfForce:
    """Fits W_1 to measurements. Their spins must be the same, unless they are to be pooled."""
    runs = [result._kept() for result in ([results] if isinstance(results, Measurement) else results)]
    return _result(
        _core.self_force(runs, frequencies(at), choice("weights", weights, _core.Weights), bool(pool_spins))
    )


def table_one_self_force(chi: float = 0, at: ArrayLike | None = None) -> SelfForce:
    """The same fit to the rows of Table I whose larger hole has the spin `chi`: 0, -0.5 or 0.5."""
    return _result(_core.table_one_self_force(number("chi", chi), frequencies(at)))
