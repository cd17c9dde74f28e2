"""Quantities with units, and times from a far origin, as the plain numbers that the library takes."""

from typing import Any, NamedTuple

import numpy as np

from . import _core
from ._arguments import Reals, in_unit, number, numbers, series, unit_of

_SPEED_OF_LIGHT = 299792458.0


def seconds(name: str, quantity: Any) -> Reals:
    """A time, a length or a mass, with G = c = 1."""
    for unit, size in (("s", 1.0), ("m", 1 / _SPEED_OF_LIGHT), ("solMass", _core.solar_mass)):
        if (plain := in_unit(quantity, unit)) is not None:
            return np.asarray(numbers(name, plain, np.float64) * size)
    raise ValueError(f"{name} is in {unit_of(quantity)}, and must be a time, a length or a mass")


def has_dimension(values: Any) -> bool:
    return unit_of(values) is not None and in_unit(values, "") is None


def from_near_origin(t: Any) -> tuple[float, Reals]:
    """An origin, and the times since then. At a GPS epoch, even steps are rounded to 1e-7 s."""
    times = series("t", t)
    if times.size < 3 or not abs(times[0]) > 1e4 * (times[-1] - times[0]) > 0:
        return 0.0, times
    since = times - times[0]
    even = np.polyval(np.polyfit(np.arange(times.size), since, 1), np.arange(times.size))
    is_even = np.abs(even - since).max() <= np.spacing(np.abs(times).max())
    return float(times[0]), np.asarray(even if is_even else since, np.float64)


class Clock(NamedTuple):
    """What turns a user's times and frequencies into those of a run."""

    origin: float = 0.0
    """What was taken off the run's times."""
    solar_masses: float | None = None
    seconds_in_unit: float | None = None

    def of(self, run: _core.Run) -> "Clock":
        """With the unit that follows from the run's own, or from its mass in solar masses."""
        if self.solar_masses is None or run.total_mass is None:
            return self._replace(seconds_in_unit=run.seconds_in_unit)
        return self._replace(seconds_in_unit=self.solar_masses * _core.solar_mass / run.total_mass)

    def in_run_unit(self, name: str, values: Any) -> Any:
        if not has_dimension(values):
            return values
        if self.seconds_in_unit is None:
            raise ValueError(
                f"{name} is in {unit_of(values)}, but neither the run's times nor its mass has a unit"
            )
        return seconds(name, values) / self.seconds_in_unit

    def times(self, name: str, values: Any) -> Any:
        if values is None:
            return None
        return numbers(name, self.in_run_unit(name, values), np.float64) - self.origin

    def span(self, t_from: Any, t_to: Any) -> tuple[Any, Any]:
        return self.times("t_from", t_from), self.times("t_to", t_to)

    def m_omega(self, at: Any) -> Any:
        """A frequency with a unit is the (2,2) wave's."""
        if not has_dimension(at):
            return at
        if self.solar_masses is None:
            raise ValueError(f"at is in {unit_of(at)}, which needs a mass with a unit, such as 60 * u.Msun")
        hertz = numbers("hertz", at, np.float64)
        values = [_core.m_omega_from_hertz(float(value), self.solar_masses) for value in hertz.flat]
        return np.reshape(values, hertz.shape)


def without_units(options: dict[str, Any]) -> tuple[dict[str, Any], Clock]:
    """A run's keywords. If `t` has a unit, all else that has one is converted to seconds."""
    plain, clock = dict(options), Clock()
    if has_dimension(plain.get("mass")):
        mass = number("mass", seconds("mass", plain.pop("mass")))
        clock = clock._replace(solar_masses=mass / _core.solar_mass)
    if has_dimension(plain.get("t")):
        plain["t"], clock = seconds("t", plain["t"]), clock._replace(seconds_in_unit=1.0)
    if "t" in plain:
        origin, plain["t"] = from_near_origin(plain["t"])
        clock = clock._replace(origin=origin)
    if has_dimension(omega := plain.get("omega")):
        plain["omega"] = in_unit(omega, "rad/s")
        if plain["omega"] is None or clock.seconds_in_unit is None:
            raise ValueError(
                f"omega is in {unit_of(omega)}, and must be an angle per time, beside a t with a unit"
            )
    if "radius" in plain and clock.seconds_in_unit is not None:
        plain["radius"] = clock.in_run_unit("radius", plain["radius"])
    if isinstance(positions := plain.get("positions"), list | tuple):
        plain["positions"] = [clock.in_run_unit("positions", body) for body in positions]
    else:
        plain["positions"] = clock.in_run_unit("positions", positions)
    return {name: value for name, value in plain.items() if value is not None}, clock
