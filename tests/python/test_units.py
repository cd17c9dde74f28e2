"""A unit on a Python object is used or refused, and the next initial data keep their code and sense."""

import pickle
from types import SimpleNamespace

import numpy as np
import periastron
import pytest
from astropy import units as u

SECONDS = 60 * 4.925490947641e-6  # Of 60 solar masses, as in LALSuite.
HERTZ = 0.021 / (np.pi * SECONDS)


@pytest.fixture(scope="module")
def wave():
    run = periastron.simulate(e=0.02, start=0.016, waveform="strain")
    return run.t, run.h22, periastron.measure(t=run.t, h22=run.h22, q=1, mass=1, at=0.021)


def test_quantities_give_what_plain_numbers_do(wave):
    t, h, plain = wave
    phase = np.unwrap(np.angle(h)) / 2
    binary = {"q": 1, "mass": 60 * u.Msun, "at": HERTZ / 1000 * u.kHz}
    for arrays in ({"t": 1000 * SECONDS * t * u.ms}, {"t": SECONDS * t}, {"t": 60 * t * u.Msun}):
        assert periastron.measure(**arrays, h22=h, **binary).K == pytest.approx(plain.K, abs=1e-8)
    in_degrees = periastron.read_run(t=t, phase=np.degrees(phase) * u.deg)
    np.testing.assert_allclose(in_degrees.phase, phase)
    track = np.c_[t, t] * 299792.458 * u.km
    np.testing.assert_allclose(periastron.read_run(t=t * u.s, positions=(track, -track)).position1[:, 0], t)
    assert periastron.read_run(t=[0, 1] * u.s, omega=[180, 180] * u.deg / u.ms).omega[0] == pytest.approx(
        1e3 * np.pi
    )
    assert periastron.m_omega_from_hertz(0.02 * u.kHz, 60 * u.Msun) == pytest.approx(20 * np.pi * SECONDS)

    run = periastron.read_run(t=t * SECONDS * u.s, h22=h, q=1, mass=(60 * u.Msun).to(u.kg))
    assert periastron.eccentricity(run, at_time=300 * u.ms).t == pytest.approx(0.3)
    assert periastron.eccentricity(run, at=[HERTZ] * u.Hz).m_omega == pytest.approx([0.021])


def test_the_target_anomaly_may_be_in_degrees():
    run = periastron.simulate(initial_data=periastron.PunctureData(12, 0.086, -0.0004), orbits=4)
    next_data = [
        periastron.eccentricity(run, target_e=0.1, target_mean_anomaly=angle).next
        for angle in (np.pi, 180 * u.deg)
    ]
    assert next_data[1].p_t == pytest.approx(next_data[0].p_t, rel=1e-12)


def test_a_unit_that_cannot_be_used_is_refused(wave):
    t, h, _ = wave
    for call, words in (
        (lambda: periastron.predict(20 * u.Hz), "m_omega is in Hz"),
        (lambda: periastron.predict([[20] * u.Hz]), "m_omega is in Hz"),
        (lambda: periastron.simulate(step=2 * u.s), "step is in s"),
        (lambda: periastron.measure(t=t, h22=h, mass=1, at=20 * u.Hz), "needs a mass with a unit"),
        (lambda: periastron.measure(t=t, h22=h, t_from=1 * u.s), "neither the run's times nor its mass"),
        (lambda: periastron.measure(t=t * u.s, omega=t * u.Hz), "an angle per time"),
        (lambda: periastron.measure(t=t * u.K, h22=h), "must be a time"),
        (lambda: periastron.measure(t=t.astype("timedelta64[ms]"), h22=h), "dates or durations"),
    ):
        with pytest.raises(ValueError, match=words):
            call()


def test_a_hint_gives_the_mass_in_solar_masses(wave):
    t, h, _ = wave
    with pytest.warns(periastron.PeriastronWarning, match=r"20 Msun.* near \d\d Msun"):
        periastron.measure(t=t * SECONDS * u.s, h22=h, q=1, mass=20 * u.Msun)


def test_a_series_at_a_gps_epoch_loses_no_digits(wave):
    t, h, plain = wave
    epoch = 1126259462.4
    series = SimpleNamespace(epoch=epoch, deltaT=2 * SECONDS, data=SimpleNamespace(data=h))
    for run in (
        periastron.read_run(series, q=1, mass=SECONDS),
        periastron.read_run(t=epoch + t * SECONDS, h22=h, q=1, mass=SECONDS),
    ):
        result = periastron.measure(pickle.loads(pickle.dumps(run)), at=0.021)
        assert result.K == pytest.approx(plain.K, abs=1e-8)
        assert result.K_err == pytest.approx(plain.K_err, rel=0.02)
        assert run.t[0] == pytest.approx(epoch, abs=1e-6)
        found = periastron.eccentricity(run, at_time=epoch + 0.3, t_from=epoch + 0.05)
        assert (found.status, found.t) == ("ok", pytest.approx(epoch + 0.3, abs=1e-6))


def test_the_lines_to_paste_survive_a_pickle(tmp_path):
    data = periastron.PunctureData(12, 0.086, -0.0004)
    run = periastron.simulate(initial_data=data, orbits=4)
    mirror = [1, -1, 1]
    np.savetxt(tmp_path / "punctures.dat", np.c_[run.t, run.position1 * mirror, run.position2 * mirror])
    result = periastron.eccentricity(tmp_path, q=1, mass=1, initial_data=data)
    (lines,) = pickle.loads(pickle.dumps(result)).next.input_lines().values()
    assert lines.split()[:2] == ["TP_momentum_plus", "="]
    assert float(lines.split()[3]) == pytest.approx(-result.next.p_t)
