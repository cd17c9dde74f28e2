"""From what a user passes to what the library takes."""

import contextlib
import enum
import os
from collections.abc import Iterator, Mapping
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core

Reals = NDArray[np.float64]
Path = str | os.PathLike[str]
Choice = TypeVar("Choice", bound=enum.Enum)


# What an argument of this name is converted to, if it has a unit. Any other must be dimensionless.
_UNITS = {"hertz": "Hz", "solar_masses": "solMass", "phase": "rad", "target_mean_anomaly": "rad"}


def unit_of(values: Any) -> Any:
    """That of a quantity of astropy, pint or unyt, or else None."""
    unit = getattr(values, "unit", None)
    return getattr(values, "units", None) if unit is None else unit


def in_unit(values: Any, unit: str) -> Any:
    """The plain numbers of a quantity in this unit, or None if it is of another kind."""
    quantity = getattr(values, "quantity", values)
    try:
        return quantity.m_as(unit) if hasattr(quantity, "m_as") else quantity.to_value(unit)
    except Exception:  # Each package has its own.
        return None


def _without_unit(name: str, values: Any) -> Any:
    if isinstance(values, list | tuple):
        return [value if isinstance(value, float) else _without_unit(name, value) for value in values]
    if getattr(getattr(values, "dtype", None), "kind", None) in ("m", "M"):
        raise ValueError(f"{name} holds dates or durations; give it as numbers, or as a quantity of astropy")
    if unit_of(values) is None:
        return values
    wanted = _UNITS.get(name, "")
    for unit in {"rad": ("rad", "")}.get(wanted, (wanted,)):
        if (plain := in_unit(values, unit)) is not None:
            return plain
    raise ValueError(
        f"{name} is in {unit_of(values)}, and must be {f'in {wanted} or ' * bool(wanted)}a plain number"
    )


def numbers(name: str, values: Any, dtype: type) -> NDArray[Any]:
    """A contiguous array. A masked value becomes NaN, which the library refuses."""
    if dtype is np.float64:  # A mode's own scale does not matter.
        values = _without_unit(name, values)
    try:
        if dtype is np.float64 and np.iscomplexobj(values):
            raise TypeError("it is complex")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(dtype), np.nan)
        return np.asarray(values, dtype=dtype, order="C")
    except (TypeError, ValueError, OverflowError) as cause:
        kind = "real numbers" if dtype is np.float64 else "numbers"
        raise ValueError(f"{name} is not an array of {kind}: {cause}") from None


def series(name: str, values: Any, dtype: type = np.float64) -> NDArray[Any]:
    array = numbers(name, values, dtype)
    if array.ndim != 1:
        raise ValueError(f"{name} has the shape {array.shape}, and must have one dimension")
    return array


def vectors(name: str, values: Any) -> Reals:
    """One row of x, y and z for each time. z may be left out."""
    array = numbers(name, values, np.float64)
    if array.ndim != 2 or array.shape[1] not in (2, 3):
        raise ValueError(f"{name} has the shape {array.shape}, and must have (n, 3) or (n, 2)")
    return np.pad(array, ((0, 0), (0, 3 - array.shape[1])))


def number(name: str, value: Any) -> float:
    array = numbers(name, value, np.float64)
    if array.ndim != 0:
        raise ValueError(f"{name} has the shape {array.shape}, and must be one number")
    return float(array)


def optional(name: str, value: Any) -> float | None:
    return None if value is None else number(name, value)


def frequencies(at: ArrayLike | None, name: str = "at") -> Reals:
    """None asks for a grid over the whole range, which the library spells as an empty list."""
    if at is None:
        return np.empty(0)
    array = series(name, np.atleast_1d(numbers(name, at, np.float64)))
    if array.size == 0:
        raise ValueError(f"{name} is empty; leave it out for the default")
    return array


def settings(
    t_from: Any, t_to: Any, allow_precession: Any, fit: Mapping[str, float] | None
) -> _core.Settings:
    options = [(str(name), number(name, value)) for name, value in (fit or {}).items()]
    return _core.Settings(optional("t_from", t_from), optional("t_to", t_to), bool(allow_precession), options)


def choice(name: str, value: str, choices: type[Choice]) -> Choice:
    if value not in choices.__members__:
        raise ValueError(f"{name} = {value!r} is not one of {', '.join(choices.__members__)}")
    return choices[value]


@contextlib.contextmanager
def file_at(path: Path) -> Iterator[bytes]:
    """The path for the library, whose complaints about it become OSError."""
    name = os.fsencode(path)
    if b"\0" in name:
        raise ValueError(f"the path {path!r} holds a null character")
    try:
        yield name
    except ValueError as cause:
        raise (OSError if os.path.lexists(name) else FileNotFoundError)(str(cause)) from None
