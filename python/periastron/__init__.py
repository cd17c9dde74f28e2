"""The periastron advance K = Omega_phi/Omega_r of black-hole binaries, measured and predicted.

    result = periastron.measure("path/to/run")
    print(result.m_omega, result.K_conservative, result.K_conservative_err)
    print(periastron.predict(result.m_omega, q=1).K)

G = c = 1, frequencies are m Omega with m the total mass, q = m1/m2, and a spin is positive along the orbital
angular momentum. Each error is one standard deviation.
"""

from . import _core
from ._compare import Difference, Fit, difference, fit, rank, table_one_measurements
from ._core import ExcisionData, PunctureData
from ._eccentricity import Eccentricities, Eccentricity, eccentricity
from ._measure import Measurement, combine, combine_by_binary, measure, read_measurements
from ._predict import MODELS, SOLAR_MASS, Prediction, m_omega_from_hertz, predict, table_one
from ._runs import Run, RunOptions, read_run
from ._self_force import SelfForce, self_force, table_one_self_force
from ._simulate import simulate
from ._survey import Survey, survey
from ._table import Diagnostic, PeriastronWarning, Table
from ._theory import (
    EqualMasses,
    equal_masses,
    expansion,
    kerr_frequencies,
    kerr_self_force,
    kerr_separatrix,
    last_stable_orbit,
    pn_coefficients,
    rho,
)

__version__ = _core.version

__all__ = [
    "MODELS",
    "SOLAR_MASS",
    "Diagnostic",
    "Difference",
    "Eccentricities",
    "Eccentricity",
    "EqualMasses",
    "ExcisionData",
    "Fit",
    "Measurement",
    "PeriastronWarning",
    "Prediction",
    "PunctureData",
    "Run",
    "RunOptions",
    "SelfForce",
    "Survey",
    "Table",
    "combine",
    "combine_by_binary",
    "difference",
    "eccentricity",
    "equal_masses",
    "expansion",
    "fit",
    "kerr_frequencies",
    "kerr_self_force",
    "kerr_separatrix",
    "last_stable_orbit",
    "m_omega_from_hertz",
    "measure",
    "pn_coefficients",
    "predict",
    "rank",
    "read_measurements",
    "read_run",
    "rho",
    "self_force",
    "simulate",
    "survey",
    "table_one",
    "table_one_measurements",
    "table_one_self_force",
]
