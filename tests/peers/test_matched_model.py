"""A waveform model's K beside a simulation's, once the model has the simulation's e and anomaly."""

import lal
import lalsimulation
import numpy as np
import periastron
from scipy.optimize import root


def eccentric_td(e, hertz):
    """Face on, h+ - i hx is the (2,2) mode. The model starts at periastron, so `hertz` sets the anomaly."""
    source = [10 * lal.MSUN_SI] * 2 + [0] * 6 + [1e25, 0, 0, 0, e, 0, 1 / 8192, hertz, hertz, None]
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(*source, lalsimulation.EccentricTD)
    t, h22 = plus.deltaT * np.arange(plus.data.length), plus.data.data - 1j * cross.data.data
    return periastron.read_run(t=t, h22=h22, q=1, mass=20 * periastron.SOLAR_MASS)


def test_eccentric_td_is_matched_to_a_real_run(shared):
    run = periastron.read_run(shared / "pairs" / "sxs_2579", source="waveform")
    target = periastron.eccentricity(run, at=0.014)

    def miss(start):
        found = periastron.eccentricity(eccentric_td(*start), at=0.014)
        return [found.e_gw / target.e_gw - 1, np.sin((found.mean_anomaly - target.mean_anomaly) / 2)]

    match = root(miss, [0.07, 40], options={"eps": 1e-8, "xtol": 1e-5})
    found = periastron.difference(periastron.measure(run), periastron.measure(eccentric_td(*match.x)), [0.02])
    assert np.abs(match.fun).max() < 0.005
    # The model's Omega_r/Omega_phi is the 2PN series 1 - 3 x - (9/2 - 7 nu) x^2.
    assert abs(found.other_K[0] - 1 / (1 - 3 * 0.02 ** (2 / 3) - 2.75 * 0.02 ** (4 / 3))) < 5e-4
