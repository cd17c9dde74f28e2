"""The theory from Python, against closed forms, the paper and the command."""

import importlib.util
import pickle
import signal
import threading
import time
from pathlib import Path

import numpy as np
import periastron
import pytest


def test_schwarzschild_is_the_closed_form():
    x = np.linspace(0.01, 0.16, 50)
    result = periastron.predict(x**1.5, model="schwarzschild")
    np.testing.assert_allclose(result.K, (1 - 6 * x) ** -0.5, rtol=1e-13)
    np.testing.assert_allclose(result.W, 1 - 6 * x, rtol=1e-13)
    assert np.isnan(result.K_err).all()


@pytest.mark.parametrize("model", periastron.MODELS)
def test_the_command_gives_the_same_bits(command, model):
    rows = command("predict", "--q", 3, "--chi1", 0.4, "--chi2", -0.1, "--at", "0.01,0.02", "--model", model)
    result = periastron.predict([0.01, 0.02], q=3, chi1=0.4, chi2=-0.1, model=model)
    for name in ("K", "K_err", "K_minus_1", "W"):
        np.testing.assert_array_equal(getattr(result, name), [float(row[name] or "nan") for row in rows])


@pytest.mark.parametrize("model", ["best", "eob"])
def test_arguments_broadcast(model):
    m_omega, q, e = np.array([0.01, 0.02], np.float32), np.array([[1], [2], [3]]), [[[0.0]], [[0.1]]]
    result = periastron.predict(m_omega, q=q, e=e, model=model)
    assert result.K.shape == result.status.shape == (2, 3, 2)
    assert result.K[1, 2, 0] == periastron.predict(m_omega[0], q=3, e=0.1, model=model).K
    assert np.all(result.K[1] > result.K[0])
    assert len(result.to_pandas()) == 12
    assert periastron.predict([], model=model).K.shape == (0,)
    assert periastron.predict(0.02, q=[1, 2], model=model).m_omega.tolist() == [0.02, 0.02]


def test_a_spin_along_z_is_an_aligned_spin():
    aligned = periastron.predict(0.02, q=2, chi1=0.5).K
    assert periastron.predict(0.02, q=2, spin1=[0, 0, 0.5]).K == aligned
    assert periastron.predict(0.02, q=2, spin1=[0.3, 0, 0.5], model="eob").K < aligned


def test_past_the_last_stable_orbit_is_nan_and_a_warning():
    with pytest.warns(periastron.PeriastronWarning, match="no_stable_orbit") as caught:
        result = periastron.predict([0.02, 0.1], model="schwarzschild")
    assert caught[0].filename == __file__
    assert np.isnan(result.K).tolist() == [False, True]
    assert result.status.tolist() == ["ok", "no_stable_orbit"]


@pytest.mark.parametrize("model", ["best", "kerr"])
@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"m_omega": -1}, "m Omega = -1"),
        ({"m_omega": np.nan}, "m Omega"),
        ({"m_omega": 0.02, "chi1": 2}, "= 2"),
        ({"m_omega": 0.02, "q": 0}, "q = 0"),
        ({"m_omega": 0.02, "e": 1}, "= 1"),
        ({"m_omega": [0.01, 0.02], "q": [1, 2, 3]}, "broadcast"),
        ({"m_omega": 0.02, "model": "newton"}, "the models are"),
        ({"m_omega": 0.02, "spin1": 0.5}, "last axis"),
    ],
)
def test_bad_input_is_a_value_error(model, arguments, message):
    with pytest.raises(ValueError, match=message):
        periastron.predict(**{"model": model, **arguments})


def test_a_circular_equatorial_kerr_orbit():
    a, r = 0.7, np.array([6.0, 10.0])
    found = periastron.kerr_frequencies(a, r)
    np.testing.assert_allclose(found.azimuthal, 1 / (r**1.5 + a), rtol=1e-13)
    np.testing.assert_allclose(found.K**-2, 1 - 6 / r + 8 * a / r**1.5 - 3 * a**2 / r**2, rtol=1e-12)
    with pytest.raises(ValueError, match="outside"):
        periastron.kerr_frequencies(0, 5)


def test_an_unstable_kerr_orbit_loses_no_other():
    with pytest.warns(periastron.PeriastronWarning, match="separatrix"):
        found = periastron.kerr_frequencies(0, [5, 12])
    np.testing.assert_allclose(found.K, [np.nan, 2**0.5])
    with pytest.raises(ValueError, match="= 2"):
        periastron.kerr_frequencies([0, 2], 12)
    np.testing.assert_allclose(periastron.kerr_separatrix(0, [0, 0.5]), [6, 7])


def test_the_series_and_the_expansion_are_open():
    series = periastron.pn_coefficients(q=1)
    assert series.K[:5].tolist() == [1, 0, 3, 0, 27 / 2 - 7 / 4]
    assert series.W_log[series.power == 4] == pytest.approx(2512 / 60)

    terms = periastron.expansion([0.01, 0.03], q=3, chi1=0.5)
    W = periastron.predict([0.01, 0.03], q=3, chi1=0.5, model="second-order").W
    np.testing.assert_allclose(terms.W_SB + 3 / 16 * terms.W_1 + (3 / 16) ** 2 * terms.W_2, W, rtol=1e-14)
    # The shift of Schwarzschild's last stable orbit is (3/2) rho(1/6).
    assert 1.5 * periastron.rho(6**-1.5) == pytest.approx(1.25101539, rel=1e-6)
    assert periastron.kerr_self_force(0.02, chi=-0.5).W_GSF == pytest.approx(0.2480, rel=0.05)  # The paper's.
    with pytest.warns(periastron.PeriastronWarning, match="range"):
        assert np.isnan(periastron.expansion([0.02, 0.1]).W_2).tolist() == [False, True]


def test_the_last_stable_orbit():
    orbit = periastron.last_stable_orbit(q=1e5, chi1=[-0.5, 0.9])
    np.testing.assert_allclose(orbit.shift, [1.286093, 1.38157], rtol=2e-3)
    assert periastron.last_stable_orbit(lambda1=400).m_omega < periastron.last_stable_orbit().m_omega
    with pytest.warns(periastron.PeriastronWarning, match="no last stable orbit"):
        assert np.isnan(periastron.last_stable_orbit(model="background+gsf").m_omega)


def test_stars_and_tilts_are_those_of_the_command(command):
    flags = [
        "--spin1",
        "0.1,0,0.05",
        "--lambda1",
        300,
        "--quadrupole1",
        5,
        "--f-mode1",
        0.16,
        "--lambda2",
        700,
    ]
    (row,) = command("predict", "--q", 1.2, "--at", 0.01, *flags)
    result = periastron.predict(
        0.01, q=1.2, spin1=[0.1, 0, 0.05], lambda1=300, quadrupole1=5, f_mode1=0.16, lambda2=700
    )
    for name in ("K", "K_err", "m_omega_precession"):
        assert getattr(result, name) == float(row[name])
    assert np.isnan(periastron.predict(0.01).m_omega_precession)


@pytest.mark.filterwarnings("ignore::periastron.PeriastronWarning")
def test_the_stars_of_a_run_reach_the_comparison(command, tmp_path):
    periastron.simulate(q=1, e=0.01).write(tmp_path / "run.csv")
    expected = periastron.predict(0.02, lambda1=400, f_mode1=0.15, quadrupole2=5).K
    flags = ["--lambda1", 400, "--f-mode1", 0.15, "--quadrupole2", 5, "--at", 0.02, "--compare", "best"]
    (row,) = command("measure", tmp_path / "run.csv", *flags)
    assert float(row["K_best"]) == expected
    assert "neutron_star" in row["warning_codes"].split()

    run = periastron.read_run(tmp_path / "run.csv", lambda1=400, f_mode1=0.15, quadrupole2=5)
    result = periastron.measure(pickle.loads(pickle.dumps(run)), at=0.02)
    result.to_csv(tmp_path / "K.csv")
    for kept in (result, *periastron.read_measurements(tmp_path / "K.csv")):
        assert kept.compare().K_best == expected


def test_the_model_is_the_fit_to_the_stored_measurement():
    path = Path(__file__).resolve().parents[1] / "study" / "fit_second_order.py"
    spec = importlib.util.spec_from_file_location("fit_second_order", path)
    study = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(study)
    stored = periastron.equal_masses()
    data = stored.m_omega, stored.K_conservative, stored.covariance
    K, error = study.predict(stored.m_omega, *study.fit(*data)[:2])
    model = periastron.predict(stored.m_omega, model="second-order").K
    assert np.all(np.abs(model - K) < 0.02 * error)
    # Fitted below 0.024 alone, it predicts the rest.
    early, early_error = study.held_out(*data)
    assert np.all(np.abs(early - stored.K_conservative) < np.hypot(early_error, stored.K_conservative_err))


def test_ctrl_c_ends_a_long_prediction():
    timer = threading.Timer(0.1, signal.raise_signal, [signal.SIGINT])
    start = time.process_time()
    timer.start()
    with pytest.raises(KeyboardInterrupt):
        periastron.predict(np.linspace(0.01, 0.02, 10**6), e=0.2, model="eob")  # Minutes of work.
    assert time.process_time() - start < 20


def test_table_one_and_its_self_force():
    table = periastron.table_one(0.021)
    (row,) = np.flatnonzero((table.q == 1) & (table.chi1 == 0) & (table.chi2 == 0))
    assert (len(table.K), table.K[row]) == (22, pytest.approx(1.3194, abs=1e-4))
    # Without spin, W_1 is the self-force's rho(x), which is 0.128 here.
    assert periastron.table_one_self_force(0, at=0.021).fit.W1[0] == pytest.approx(0.128, rel=0.05)


def test_hertz():
    assert periastron.m_omega_from_hertz(20, 60) == pytest.approx(np.pi * 20 * 60 * 4.925491e-6)
