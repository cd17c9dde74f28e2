"""Other groups' waves that are what they say must not be accused of being anything else."""

import warnings

import numpy as np
import periastron
import pytest

ACCUSATIONS = {"wave_is_other_kind", "wave_at_other_radius", "wave_filtered", "sidebands_disturbed"}


def accusations(t, h22, **binary):
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", periastron.PeriastronWarning)
        result = periastron.measure(t=t, h22=h22, radius=np.inf, **binary)
    assert result.ok, result.reason[0]
    return ACCUSATIONS & set(result.warning_codes[0].split())


@pytest.mark.parametrize(("q", "chi1", "e"), [(1, 0, 0.003), (2, 0.3, 0.05), (4, -0.6, 0.1), (1.5, 0.8, 0.2)])
def test_the_sidebands_of_pyseobnr_are_a_strains(q, chi1, e):
    pyseobnr = pytest.importorskip("pyseobnr.generate_waveform")
    t, modes = pyseobnr.generate_modes_opt(
        q, chi1, 0, 0.012, eccentricity=e, rel_anomaly=0, approximant="SEOBNRv5EHM"
    )
    assert not accusations(t, modes["2,2"], q=q, chi1=chi1, mass=1)


@pytest.mark.parametrize(("q", "e"), [(1, 0.005), (1, 0.1), (3, 0.03), (2, 0.25)])
def test_the_sidebands_of_lalsuite_are_a_strains(q, e):
    lal = pytest.importorskip("lal")
    simulation = pytest.importorskip("lalsimulation")
    light, step = 60 * lal.MSUN_SI / (1 + q), 1 / 4096
    plus, cross = simulation.SimInspiralChooseTDWaveform(
        *(q * light, light, 0, 0, 0, 0, 0, 0, 1e8 * lal.PC_SI, 0, 0, 0, e, 0, step, 10, 10, None),
        simulation.EccentricTD,
    )
    h22 = plus.data.data - 1j * cross.data.data
    assert not accusations(step * np.arange(len(h22)), h22, q=q, mass=60 * lal.MTSUN_SI)
