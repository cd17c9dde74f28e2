"""A run, from a path, from arrays, or from another package's object."""

import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Literal, TypedDict, cast

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._arguments import Path, choice, file_at, number, optional, series, vectors
from ._table import Table
from ._units import Clock, without_units

if TYPE_CHECKING:
    from typing_extensions import Unpack


class RunOptions(TypedDict, total=False):
    """The keywords that give a run as arrays, or describe it.

    Arrays are `t` and one of `omega`, `phase`, `h22`, `psi4`, `modes` and `positions`. Times, lengths and
    the mass share one unit, unless they are quantities of astropy, which are converted.
    """

    t: ArrayLike
    """The times, increasing."""
    omega: ArrayLike
    """The instantaneous orbital frequency, which is half the wave's."""
    phase: ArrayLike
    """The orbital phase in radians, which is half the wave's."""
    h22: ArrayLike
    """The complex (2,2) mode of the strain."""
    psi4: ArrayLike
    """The complex (2,2) mode of Psi4."""
    modes: Mapping[tuple[int, int], Any]
    """A wave's modes by (l, m), in an inertial frame: arrays, or LALSuite's series in place of `t` too. Those
    with l = 2 are used. They are the strain's unless `waveform` says otherwise."""
    positions: tuple[ArrayLike, ArrayLike]
    """Each body's x, y and z, of the shape (n, 3)."""
    q: float | None
    """m1/m2, in place of what the run says. Spins that nothing gives are then 0."""
    chi1: float | None
    chi2: float | None
    spin1: ArrayLike | None
    """Body 1's spin as a vector, in place of `chi1`: at the run's reference time or its start, with z along
    the orbit's axis. Beside arrays it may be of the shape (n, 3): the spin at each time, in their frame."""
    spin2: ArrayLike | None
    lambda1: float
    """Body 1 is a neutron star. This and the next five are as in `predict`, for the checks and `compare`."""
    lambda2: float
    quadrupole1: float
    quadrupole2: float
    f_mode1: float | None
    f_mode2: float | None
    mass: float | None
    """The total mass in the unit of the times: for seconds, 60 * SOLAR_MASS. Or astropy's 60 * u.Msun."""
    radius: float | None
    """Where a waveform was extracted; math.inf if it was extrapolated."""
    extrapolation: int | None
    """The order of the extrapolated waveform to measure, of a path that has several."""
    all_resolutions: bool
    """Read every resolution of a folder, and not only as many as the error needs."""
    source: Literal["orbit", "waveform", "both"]
    """What to read of a path."""
    waveform: Literal["strain", "psi4"] | None
    """Which quantity a file's waveform is, or `modes` are."""
    input_format: str
    """A file's format, if it is not recognised."""
    columns: str
    """The columns of a text table, such as "t=1,omega=4"."""


_MOTIONS = ("omega", "phase", "h22", "psi4", "modes", "positions")
_FOR_FILES = ("source", "waveform", "input_format", "columns", "extrapolation", "all_resolutions")


class Run:
    """A simulation in memory, from `read_run` or `simulate`. Its arrays are attributes, as in `arrays`."""

    _clock = Clock()

    def __init__(self, run: _core.Run, clock: Clock = _clock) -> None:
        self._run, self._clock = run, clock

    @property
    def arrays(self) -> Table:
        """`t`, and one of: `position1` with `t2` and `position2`, `phase`, `omega`, `h22`, `psi4`.

        A run with its spins in time also has `t_spins`, `spin1` and `spin2`.
        """
        own = self._run.arrays()
        arrays = Table({name: np.array(values) for name, values in own.items() if name != "modes"})
        for name in arrays.keys() & {"t", "t2", "t_spins"}:
            arrays[name] += self._clock.origin
        return arrays

    @property
    def modes(self) -> dict[tuple[int, int], NDArray[np.complex128]]:
        """A wave's l = 2 modes, by (l, m)."""
        by_m = self._run.arrays().get("modes", [])
        return {(2, m): np.array(values) for m, values in enumerate(by_m, -2) if values}

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        return getattr(self.arrays, name)

    def write(self, path: Path) -> None:
        """Writes the table that the command reads."""
        with file_at(path) as name:
            self._run.write(name)


def _from_path(path: Path, options: RunOptions) -> _core.Run:
    source = choice("source", options.get("source", "both"), _core.Source)
    waveform = options.get("waveform")
    kind = None if waveform is None else choice("waveform", waveform, _core.WaveKind)
    radius = optional("radius", options.get("radius"))
    order = options.get("extrapolation")
    if order is not None and order not in range(10):
        raise ValueError(f"extrapolation is {order!r}, and must be an order such as 2")
    layout, columns = options.get("input_format", ""), options.get("columns", "")
    every = bool(options.get("all_resolutions"))
    with file_at(path) as name:
        return _core.read_run(
            name, layout, columns, source, kind, radius, None if order is None else int(order), every
        )


def _from_modes(
    t: Any, modes: dict[int, Any], kind: str, options: RunOptions, is_finite: bool = False
) -> _core.Run:
    by_m = [
        series(f"the mode (2,{m})", modes[m], np.complex128) if m in modes else None for m in range(-2, 3)
    ]
    return _core.from_modes(
        series("t", t), by_m, _core.WaveKind[kind], optional("radius", options.get("radius")), is_finite
    )


def _quadrupole_modes(modes: Any) -> dict[int, Any]:
    if not isinstance(modes, Mapping) or (2, 2) not in modes:
        raise ValueError("modes must be a mapping by (l, m) that has the key (2, 2)")
    return {m: modes[2, m] for m in range(-2, 3) if (2, m) in modes}


def _lal_modes(run: Any) -> Any:
    """LALSuite's series of a (2,2) mode, or its linked list of modes, as a mapping. Anything else stays."""
    if hasattr(run, "deltaT") and np.iscomplexobj(run.data.data):
        return {(2, 2): run}
    if not all(hasattr(run, name) for name in ("l", "m", "mode", "next")):
        return run
    modes = {}
    while run is not None:
        modes[run.l, run.m], run = run.mode, run.next
    return modes


def _from_lal_series(modes: dict[int, Any]) -> RunOptions:
    if len({(float(one.epoch), one.deltaT, len(one.data.data)) for one in modes.values()}) > 1:
        raise ValueError("the l = 2 modes differ in their epoch, their step or their length")
    t = float(modes[2].epoch) + modes[2].deltaT * np.arange(len(modes[2].data.data))
    return {"t": t, "modes": {(2, m): one.data.data for m, one in modes.items()}}


def spin_vector(name: str, spin: Any) -> list[float] | None:
    if spin is None:
        return None
    if np.shape(spin) != (3,):
        raise ValueError(f"{name} has the shape {np.shape(spin)}, and must be one vector of x, y and z")
    return [float(part) for part in series(name, spin)]


def _with_binary(found: _core.Run, options: RunOptions) -> _core.Run:
    """The run with what the keywords state."""
    spins = {name: options.get(name) for name in ("spin1", "spin2")}
    in_time = "t" in options and all(np.ndim(cast(Any, spin)) == 2 for spin in spins.values())
    if in_time:
        found = found.with_spins(series("t", options["t"]), *(vectors(*item) for item in spins.items()))
    first, second = (None if in_time else spin_vector(*item) for item in spins.items())
    mass, q, chi1, chi2 = (optional(name, options.get(name)) for name in ("mass", "q", "chi1", "chi2"))
    if any(value is not None for value in (mass, q, chi1, chi2, first, second)):
        found = found.stated(mass, q, chi1, chi2, first, second)
    if options.keys() & {f"{name}{body}" for name in ("lambda", "quadrupole", "f_mode") for body in (1, 2)}:
        lambdas = [number(name, options.get(name, 0)) for name in ("lambda1", "lambda2")]
        quadrupoles = [number(name, options.get(name, 1)) for name in ("quadrupole1", "quadrupole2")]
        f_modes = (optional(name, options.get(name)) for name in ("f_mode1", "f_mode2"))
        found = found.with_stars(lambdas, quadrupoles, *f_modes)
    return found


def _from_arrays(options: RunOptions) -> _core.Run:
    given = [name for name in _MOTIONS if name in options]
    if "t" not in options or len(given) != 1:
        raise ValueError(f"give a run, or t and one of {', '.join(_MOTIONS)}")
    t = series("t", options["t"])
    if "omega" in options:
        return _core.from_omega(t, series("omega", options["omega"]))
    if "phase" in options:
        return _core.from_phase(t, series("phase", options["phase"]))
    if "h22" in options:
        return _from_modes(t, {2: options["h22"]}, "strain", options)
    if "psi4" in options:
        return _from_modes(t, {2: options["psi4"]}, "psi4", options)
    if "modes" in options:
        kind = choice("waveform", options.get("waveform") or "strain", _core.WaveKind).name
        return _from_modes(t, _quadrupole_modes(options["modes"]), kind, options)
    if not hasattr(options["positions"], "__len__") or len(options["positions"]) != 2:
        raise ValueError("positions must be a pair: one array for each body")
    first, second = options["positions"]
    return _core.from_positions(t, vectors("positions[0]", first), vectors("positions[1]", second))


def _from_sxs_horizon(name: str, horizon: Any) -> _core.Horizon:
    if horizon is None:
        raise ValueError(f"the horizon {name} is missing")
    return _core.Horizon(
        series("time", horizon.time),
        vectors("coord_center_inertial", horizon.coord_center_inertial),
        series("christodoulou_mass", horizon.christodoulou_mass),
        vectors("chi_inertial", horizon.chi_inertial),
    )


def _from_mode_object(wave: Any, options: RunOptions) -> _core.Run:
    """The WaveformModes of sxs, or of scri, which has the same facts under other names."""
    if hasattr(wave, "frame_type"):
        frame, quantity, facts = wave.frame_type, wave.data_type, getattr(wave, "_metadata", {})
    else:
        frame, quantity = wave.frame_type_string.lower(), wave.data_type_string.lower()
        facts = {name: getattr(wave, name) for name in ("r_is_scaled_out", "m_is_scaled_out")}
    if frame != "inertial":
        raise ValueError(f"the waveform's frame is {frame}, and must be inertial")
    if quantity not in ("h", "psi4") or not wave.ell_min <= 2 <= wave.ell_max:
        raise ValueError(f"the waveform holds {quantity}, and must hold h or psi4 with l = 2")
    modes = {m: np.asarray(wave.data)[:, wave.index(2, m)] for m in range(-2, 3)}
    # A wave that still falls off with the radius was read at a finite one.
    is_finite = not facts.get("r_is_scaled_out", True)
    kind = "strain" if quantity == "h" else "psi4"
    radius = options.get("radius", None if is_finite else math.inf)
    run = _from_modes(wave.t, modes, kind, {"radius": radius}, is_finite)
    return _with_binary(run, {"mass": 1.0}) if facts.get("m_is_scaled_out", True) else run


def _from_object(run: Any, options: RunOptions) -> _core.Run:
    """Objects are known by their attributes, so that no other package is imported."""
    if isinstance(run, Run):
        return run._run
    if hasattr(run, "A") and hasattr(run, "B"):
        return _core.from_horizons(_from_sxs_horizon("A", run.A), _from_sxs_horizon("B", run.B))
    if hasattr(run, "ell_min") and (hasattr(run, "frame_type") or hasattr(run, "frame_type_string")):
        return _from_mode_object(run, options)
    if isinstance(run, tuple) and len(run) == 2 and hasattr(run[0], "A") and hasattr(run[1], "ell_min"):
        return _from_object(run[0], options).beside(_from_object(run[1], options))
    raise ValueError(f"a {type(run).__name__} is not a run. Name arrays by keywords, as in t=t, omega=omega")


def read_run(run: Any = None, **options: "Unpack[RunOptions]") -> Run:
    """Reads a run once, for several measurements. It takes what `measure` does: see `RunOptions`.

    No keyword is passed over: one that cannot apply is refused.
    """

    def refuse(names: tuple[str, ...], cause: str) -> None:
        for name in names:
            if name in options:
                raise ValueError(f"{name} {cause}")

    for name in options.keys() - RunOptions.__annotations__.keys():
        raise TypeError(f"there is no keyword {name}")
    options = cast(RunOptions, {name: value for name, value in options.items() if value is not None})
    if run is not None:
        refuse(("t", *_MOTIONS), "cannot be given beside a run")
    if isinstance(modes := run if isinstance(run, Run) else _lal_modes(run), Mapping):
        run, options = None, {**options, "modes": modes}
    by_m = _quadrupole_modes(options["modes"]) if "modes" in options else {}
    is_lal = hasattr(by_m.get(2), "deltaT")
    if is_lal:
        refuse(("t",), "cannot be given beside LALSuite's series, which have their own")
        options = {**options, **_from_lal_series(by_m)}
    plain, clock = without_units(dict(options))
    options = cast(RunOptions, plain)
    if isinstance(run, str | os.PathLike):
        found = _from_path(run, options)
    else:
        for_files = tuple(name for name in _FOR_FILES if name != "waveform" or not by_m)
        refuse(for_files, "is only for a run that is read from a path")
        if isinstance(run, Run) or hasattr(run, "A") or options.keys() & {"omega", "phase", "positions"}:
            refuse(("radius",), "is only for a waveform, and for one that is not yet a Run")
        found = _from_arrays(options) if run is None else _from_object(run, options)
    is_in_seconds = clock.seconds_in_unit is not None or (is_lal and "mass" in options)
    if is_in_seconds or clock.origin:
        found = found.on_clock(is_in_seconds, clock.origin)
    if clock.solar_masses is not None:
        found = found.of_solar_masses(clock.solar_masses)
    found = _with_binary(found, options)
    if isinstance(run, Run):
        kept = None if "mass" in options else run._clock.solar_masses
        clock = Clock(run._clock.origin, clock.solar_masses or kept)
    return Run(found, clock.of(found))
