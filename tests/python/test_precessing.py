"""Precessing runs from Python, and through the command."""

import pickle
import types

import numpy as np
import periastron
import pytest

BINARY = {"q": 2, "spin1": (0.6, 0, 0.3), "spin2": (0, 0.4, -0.2)}
HOW = {"at": 0.021, "allow_precession": True}


@pytest.fixture(scope="module")
def wave():
    return periastron.simulate(**BINARY, e=0.002, start=0.016, step=4, waveform="strain")


def test_five_modes_give_the_model_at_the_spins_of_that_moment(wave):
    result = periastron.measure(t=wave.t, modes={**wave.modes, (3, 3): 0 * wave.t}, mass=1, **BINARY, **HOW)
    assert result.spins[0] == "precessing"
    assert abs(result.compare("eob").diff_eob[0]) < 1e-4
    assert abs(result.chi2[0] + 0.2) > 0.01
    again = pickle.loads(pickle.dumps(result))
    assert again.compare("eob").K_eob[0] == pytest.approx(result.compare("eob").K_eob[0], abs=1e-12)

    with pytest.warns(periastron.PeriastronWarning, match="precession frequency"):
        assert periastron.measure(t=wave.t, modes=wave.modes, mass=1).status[0] == "precessing"
    with pytest.raises(ValueError, match=r"\(2, 2\)"):
        periastron.measure(t=wave.t, modes={(2, 1): wave.h22})


def test_spins_in_time_beside_positions():
    run = pickle.loads(pickle.dumps(periastron.simulate(**BINARY, e=0.002, start=0.016, step=4)))
    arrays = {"t": run.t, "positions": (run.position1, run.position2), "q": 2, "mass": 1}
    result = periastron.measure(**arrays, spin1=run.spin1, spin2=run.spin2, **HOW)
    assert result.chi_in_plane[0] == periastron.measure(run, **HOW).chi_in_plane[0]
    assert not any("taken as 0" in note for note in result.notes)
    with pytest.raises(ValueError, match="one vector"):
        periastron.measure(**arrays, spin1=run.spin1, **HOW)


def test_a_linked_list_of_modes_is_read_as_the_arrays_are(wave):
    modes = None
    for (ell, m), values in wave.modes.items():
        mode = types.SimpleNamespace(epoch=0.0, deltaT=4.0, data=types.SimpleNamespace(data=values))
        modes = types.SimpleNamespace(l=ell, m=m, mode=mode, next=modes)
    found = periastron.read_run(modes).modes
    assert all(np.array_equal(found[key], values) for key, values in wave.modes.items())


def test_the_command_takes_spin_vectors_from_flags_and_from_a_table_of_runs(command, tmp_path):
    spins = ["--q", 2, "--spin1", "0.6,0,0.3", "--spin2", "0,0.4,-0.2"]
    command("simulate", *spins, "--eccentricity", 0.002, "--start", 0.016, "--output", tmp_path / "run.csv")
    (tmp_path / "runs.csv").write_text("path,q,chi1x,chi1z,chi2y,chi2z\nrun.csv,2,0.6,0.3,0.4,-0.2\n")
    how = ["--at", 0.021, "--allow-precession", "--compare", "eob"]
    (own,) = command("measure", tmp_path / "run.csv", *how)
    (stated,) = command("measure", tmp_path / "run.csv", *spins, *how)
    (listed,) = command("measure", "--runs", tmp_path / "runs.csv", *how)
    assert abs(float(own["diff_eob"])) < 2e-5
    assert stated["chi_in_plane"] == listed["chi_in_plane"] != own["chi_in_plane"]
    assert float(stated["chi_in_plane"]) == pytest.approx(float(own["chi_in_plane"]), abs=2e-3)
