"""An inspiral whose K is known."""

import math
import operator
from typing import Literal

from numpy.typing import ArrayLike

from . import _core
from ._arguments import choice, number, optional
from ._runs import Run, spin_vector


def simulate(
    q: float = 1,
    chi1: float = 0,
    chi2: float = 0,
    e: float = 0.01,
    *,
    spin1: ArrayLike | None = None,
    spin2: ArrayLike | None = None,
    start: float = 0.014,
    step: float = 2,
    end: float | None = None,
    duration: float | None = None,
    orbits: float | None = None,
    initial_data: _core.ExcisionData | _core.PunctureData | None = None,
    waveform: Literal["strain", "psi4"] | None = None,
    radius: float = math.inf,
    hamiltonian: Literal["calibrated", "uncalibrated", "3pn"] = "calibrated",
    flux: Literal["post-newtonian", "quadrupole"] = "post-newtonian",
    force: Literal["harmonic", "burke-thorne", "quasi-circular"] = "harmonic",
    radiation_reaction: float = 1,
    white_noise: float = 0,
    correlated_noise: float = 0,
    correlation_time: float = 100,
    once_an_orbit: float = 0,
    twice_an_orbit: float = 0,
    seed: int = 1,
) -> Run:
    """An effective-one-body inspiral, in units of the total mass. By default its true K is the model `eob`.

    It starts at the mean frequency `start` with the eccentricity `e`, or from `initial_data`. Those are in
    the Hamiltonian's coordinates, so a real run's give another orbit here. It ends in the plunge, or sooner:
    at the frequency `end`, or after `duration` or `orbits`. It holds the positions,
    or the (2,2) mode that `waveform` names. `spin1` and `spin2` are vectors in place of `chi1` and `chi2`,
    and a wave then has all five `modes`. docs/simulating.md explains the dynamics and the noise.
    """
    if not 0 <= operator.index(seed) < 2**64:
        raise ValueError(f"seed = {seed} is outside the allowed range: 0 to 2^64 - 1")
    noise = (white_noise, correlated_noise, correlation_time, once_an_orbit, twice_an_orbit)
    binary = [number("q", q)]
    for body, chi, spin in ((1, chi1, spin1), (2, chi2, spin2)):
        if spin is not None and chi != 0:
            raise ValueError(f"chi{body} and spin{body} state the same spin: give one of them")
        binary += spin_vector(f"spin{body}", spin) or [0, 0, number(f"chi{body}", chi)]
    return Run(
        _core.simulate(
            binary,
            number("e", e),
            number("start", start),
            number("step", step),
            optional("end", end),
            optional("duration", duration),
            optional("orbits", orbits),
            initial_data,
            None if waveform is None else choice("waveform", waveform, _core.WaveKind),
            number("radius", radius),
            choice("hamiltonian", hamiltonian, _core.Hamiltonian),
            choice("flux", flux, _core.Flux),
            choice("force", force, _core.Force),
            number("radiation_reaction", radiation_reaction),
            [number("the noise", size) for size in noise],
            operator.index(seed),
        )
    )
