"""From results to a conclusion: the covariance, models of one's own, stored results, surveys and figures."""

import copy
import pickle
from pathlib import Path

import numpy as np
import periastron
import pytest

AT = np.linspace(0.018, 0.028, 6)


def wave(e=0.02, **options):
    return periastron.simulate(**{"q": 1, "e": e, "start": 0.016, "step": 5, "waveform": "strain", **options})


@pytest.fixture(scope="module")
def result():
    return periastron.measure(wave(), at=AT)


def with_term(m_omega, q, chi1, chi2, c):
    return periastron.predict(m_omega, q, chi1, chi2, model="eob").K + (c - 7) * m_omega**2


def test_a_fit_finds_its_coefficient_from_fresh_stored_and_pickled_results(result, tmp_path):
    assert np.sqrt(np.diag(result.covariance)) == pytest.approx(result.K_conservative_err)
    fit = periastron.fit(with_term, result, [0])
    assert abs(fit.parameters[0] - 7) < 2 * fit.errors[0] < 0.5
    assert fit.covariance[0, 0] == pytest.approx(fit.errors[0] ** 2)
    result.to_csv(tmp_path / "k.csv")
    for stored in (periastron.read_measurements(tmp_path / "k.csv")[0], pickle.loads(pickle.dumps(result))):
        assert np.array_equal(stored.covariance, result.covariance)
        assert periastron.fit(with_term, [stored], 0).chi_squared == fit.chi_squared


def test_a_fit_that_fails_says_so_and_a_models_own_error_is_passed_on(result):
    with pytest.warns(periastron.PeriastronWarning, match="do not determine"):
        assert np.isnan(periastron.fit(lambda *arguments: 1.3, result, [0]).parameters).all()
    with pytest.raises(ZeroDivisionError):
        periastron.fit(lambda *arguments: 1 // 0, result, [0])
    with pytest.raises(TypeError, match="one number"):
        periastron.fit(lambda *arguments: None, result, [0])


def test_a_function_is_ranked_against_table_one():
    def schwarzschild(m_omega, q, chi1, chi2):
        return (1 - 6 * m_omega ** (2 / 3)) ** -0.5

    ranking = periastron.rank(periastron.table_one_measurements(), {"mine": schwarzschild})
    known = periastron.rank(periastron.table_one_measurements(), ["schwarzschild", "best"])
    assert list(known.model) == ["best", "schwarzschild"]
    assert ranking.chi_squared[0] == pytest.approx(known.chi_squared[1])


def test_stored_results_combine_by_binary(result):
    fresh = [result, periastron.measure(wave(0.06), at=AT), periastron.measure(wave(q=2), at=AT)]
    stored = pickle.loads(pickle.dumps(fresh))
    equal, unequal = periastron.combine_by_binary(stored)
    assert np.array_equal(equal.K_conservative, periastron.combine(fresh[:2], at=AT).K_conservative)
    assert np.array_equal(unequal.K_conservative, periastron.combine(fresh[2], at=AT).K_conservative)
    assert periastron.difference(*stored[:2]).sigmas == pytest.approx(0, abs=2)


def test_a_pickle_of_release_1_1_opens_whole(tmp_path):
    pytest.importorskip("numpy", minversion="1.26.1")
    old = pickle.loads(
        (Path(__file__).parents[1] / "data" / "release_1_1" / "measurement.pickle").read_bytes()
    )
    assert (old.K_conservative[0], len(old), len(old.notes), old.ok) == (1.2950042577210594, 27, 6, True)
    assert [diagnostic.message for diagnostic in old.diagnostics] == old.notes
    assert old.covariance[0, 0] == pytest.approx(0.00018341605735391065**2)
    assert periastron.combine(old).K_conservative == pytest.approx(old.K_conservative)
    old.to_csv(tmp_path / "k.csv")
    assert periastron.read_measurements(tmp_path / "k.csv")[0].K[1] == old.K[1]


def test_runs_and_eccentricities_are_pickled_and_copied():
    run = periastron.simulate(initial_data=periastron.PunctureData(12, 0.086, -0.0005), orbits=4)
    found = periastron.eccentricity(run, at_time=0)
    for clone in (lambda thing: pickle.loads(pickle.dumps(thing)), copy.deepcopy):
        again = periastron.eccentricity(clone(run), at_time=0, omega=None)
        assert (again.e, again.notes) == (found.e, found.notes)
        assert clone(found).next.p_t == found.next.p_t != 0.086


def test_diagnostics_and_options_reach_python():
    with pytest.warns(periastron.PeriastronWarning):
        wrong = periastron.measure(wave(), chi1=0.3, at=0.021)
    (warning,) = [found for found in wrong.diagnostics if found.severity == "warning"]
    assert warning.code == wrong.warning_codes[0] == "K_against_theory"
    assert warning.numbers["errors"] > 5
    narrow = periastron.measure(wave(), fit={"fastest_change": 0.04})
    assert narrow.m_omega.max() < periastron.measure(wave()).m_omega.max()
    with pytest.raises(ValueError, match="prior_width"):
        periastron.eccentricity(wave(), fit={"width": 2})


def test_a_survey_goes_on_from_its_output(tmp_path, command):
    wave().write(tmp_path / "a.csv")
    paths, output = [tmp_path / "a.csv", tmp_path / "missing"], tmp_path / "survey.csv"
    first = periastron.survey(paths, output=output, jobs=2, progress=False)
    assert list(first.status) == ["ok", "unreadable"]
    assert float(command("survey", paths[0])[0]["K_conservative"]) == first.K_conservative[0]
    paths[0].unlink()
    second = periastron.survey({paths[0]: paths[0], "b": wave(0.04)}, output=output, progress=False)
    assert list(second.status) == ["ok", "ok", "unreadable"]
    assert second.sigmas_group[0] == pytest.approx(0, abs=1)


def test_figures_take_axes_and_draw_the_measurement_less_best(result):
    pytest.importorskip("matplotlib").use("agg")
    from matplotlib import pyplot

    figure, (top, bottom, other) = pyplot.subplots(3)
    assert result.plot(["eob", lambda m_omega, q, chi1, chi2: 1.3], ax=[top, bottom], label="mine") is figure
    best = periastron.predict(AT, q=1)
    assert bottom.lines[0].get_ydata() == pytest.approx(100 * (result.K_conservative / best.K - 1))
    assert {"mine", "eob", "model"} == set(top.get_legend_handles_labels()[1])
    assert best.plot(ax=other).axes[2].lines[0].get_ydata() == pytest.approx(best.K)

    series = periastron.eccentricity(wave(), at=AT)
    assert series.e == pytest.approx(result.e, rel=1e-4)
    assert series.plot().axes[0].lines[0].get_ydata() == pytest.approx(series.e)
    assert "e = 0.01" in periastron.eccentricity(wave()).plot().axes[0].get_title()
    pyplot.close("all")
