"""e_gw and the mean anomaly of very eccentric waves, against gw_eccentricity."""

import warnings

import lal
import lalsimulation
import numpy as np
import periastron
import pytest
from gw_eccentricity import measure_eccentricity
from scipy.interpolate import make_interp_spline


def compare(name, t, h22, q):
    """At twelve times, wherever the peer gives a value up to 0.7 and the plunge is not near."""
    times = t[0] + (t[-1] - t[0]) * np.linspace(0.02, 0.9, 12)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = measure_eccentricity(
            tref_in=times, method="Amplitude", dataDict={"t": t, "hlm": {(2, 2): h22}}
        )
    in_e, in_anomaly, sizes = [], [], []
    for time, e, anomaly in zip(
        theirs["tref_out"], theirs["eccentricity"], theirs["mean_anomaly"], strict=True
    ):
        if e > 0.7:
            continue
        ours = periastron.eccentricity(t=t, h22=h22, q=q, mass=1, at_time=time)
        assert ours.status == "ok", ours.reason
        in_e.append(abs(ours.e_gw / e - 1))
        in_anomaly.append(abs(np.angle(np.exp(1j * (ours.mean_anomaly - anomaly)))))
        sizes.append(e)
    print(
        f"{name}: {len(sizes)} values of e_gw from {min(sizes):.2f} to {max(sizes):.2f},"
        f" within {max(in_e):.2%} and {max(in_anomaly):.3f} rad."
    )
    assert max(in_e) < 0.01
    assert max(in_anomaly) < 0.05


@pytest.mark.parametrize(("q", "e", "m_omega"), [(1, 0.3, 0.007), (1, 0.55, 0.003), (3, 0.72, 0.002)])
def test_eccentric_td(q, e, m_omega):
    mass, step = 50, 2
    second = mass * lal.MTSUN_SI
    m1, m2 = (mass * share / (1 + q) * lal.MSUN_SI for share in (q, 1))
    start = m_omega / np.pi / second
    source = (m1, m2, *[0] * 6, 1e6 * lal.PC_SI, 0, 0, 0, e, 0)
    plus, cross = lalsimulation.SimInspiralChooseTDWaveform(
        *source, step * second, start, start, None, lalsimulation.EccentricTD
    )
    h22 = 1e18 * (plus.data.data - 1j * cross.data.data)  # Seen from above, the wave is this mode alone.
    compare(f"EccentricTD, q = {q}, e = {e}", step * np.arange(len(h22), dtype=float), h22, q)


@pytest.mark.parametrize(("name", "q"), [("2526", 1), ("2544", 3), ("2568", 10)])
def test_spec(shared, name, q):
    rows = np.loadtxt(shared / "sample" / "waves" / f"sxs_{name}_h22.txt")
    t = np.arange(rows[0, 0] + 300, rows[-1, 0], 1.0)  # The peer needs even steps, and no junk radiation.
    compare(f"sxs_{name}", t, make_interp_spline(rows[:, 0], rows[:, 1] + 1j * rows[:, 2], 5)(t), q)
