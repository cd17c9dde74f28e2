"""The parts that the models are made of, and the measurement that the best of them is fitted to."""

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._arguments import Reals, number, numbers
from ._predict import broadcast, orbit_arguments
from ._table import Table, from_rows, warn


def _outputs(shape: tuple[int, ...], names: str) -> tuple[Table, list[Reals]]:
    """Empty columns, and flat views of them for the library to fill."""
    table = Table({name: np.empty(shape) for name in names.split()})
    return table, [column.reshape(-1) for column in table.values()]


def _flat(**arguments: ArrayLike) -> tuple[tuple[int, ...], list[Reals]]:
    return broadcast([numbers(name, value, np.float64) for name, value in arguments.items()])


def pn_coefficients(q: float = 1, chi1: float = 0, chi2: float = 0) -> Table:
    """The series through 4.5PN: K is the sum of (`K` + `K_log` ln x) x^`power`, and so is W."""
    return from_rows(_core.pn_coefficients(number("q", q), number("chi1", chi1), number("chi2", chi2)))


def expansion(m_omega: ArrayLike, q: ArrayLike = 1, chi1: ArrayLike = 0, chi2: ArrayLike = 0) -> Table:
    """The terms of W = `W_SB` + nu `W_1` + nu^2 `W_2`, which is the model "second-order".

    `W_GSF` is the self-force term of a hole with the spin (m1 chi1 + m2 chi2)/m, and has the error `W_1_err`
    too. `W_2_pn` is the part of `W_2` that owes nothing to simulations. The arguments broadcast. Past x = 1/6
    or Kerr's last stable orbit there is a NaN and a warning.
    """
    shape, flat = _flat(m_omega=m_omega, q=q, chi1=chi1, chi2=chi2)
    table, columns = _outputs(shape, "W_SB W_1 W_1_err W_2 W_2_err W_2_pn W_GSF")
    warn(_core.expansion(flat, columns))
    return table


def rho(m_omega: ArrayLike) -> Reals:
    """The Schwarzschild self-force, in W = 1 - 6x + nu rho(x). Past x = 1/6 there is a NaN and a warning."""
    shape, flat = _flat(m_omega=m_omega)
    table, columns = _outputs(shape, "rho")
    warn(_core.rho(flat, columns))
    return table["rho"]


def kerr_self_force(m_omega: ArrayLike, chi: ArrayLike = 0) -> Table:
    """`W_GSF` in W = W_Kerr + W_GSF/q, for |chi| <= 0.9, with `W_1` and the error `W_GSF_err` of both.

    `shift` is C in m Omega = M Omega_Kerr (1 + C/q) at the last stable orbit. The arguments broadcast. Past
    x = 1/6 or that orbit there is a NaN and a warning.
    """
    shape, flat = _flat(m_omega=m_omega, chi=chi)
    table, columns = _outputs(shape, "W_GSF W_GSF_err W_1 shift")
    warn(_core.kerr_self_force(flat, columns))
    return table


def last_stable_orbit(
    q: ArrayLike = 1,
    chi1: ArrayLike | None = None,
    chi2: ArrayLike | None = None,
    model: str = "best",
    **bodies: ArrayLike | None,
) -> Table:
    """`m_omega` where a model's W falls to zero, with `m_omega_err` for `best`.

    `shift` is C in m Omega = M Omega_Kerr (1 + C/q). `bodies` are the tilted spins and the neutron stars of
    `predict`. The arguments broadcast. Where the model has no such orbit, there is a NaN and a warning.
    """
    shape, flat = broadcast(orbit_arguments(q, chi1, chi2, 0, **bodies))
    table, columns = _outputs(shape, "m_omega m_omega_err shift")
    warn(_core.last_stable_orbit(str(model), flat, columns))
    return table


def kerr_frequencies(a: ArrayLike, p: ArrayLike, e: ArrayLike = 0, x: ArrayLike = 1) -> Table:
    """The exact frequencies of bound Kerr geodesics, in units of the hole's mass. The arguments broadcast.

    `a` is the spin, `p` the semilatus rectum, and `x` the cosine of the inclination, as in kerrgeopy. The
    columns are `radial`, `polar`, `azimuthal`, `nodal` and `K`. In an array, an unstable orbit gives a NaN
    and a warning. Alone, it raises `ValueError`.
    """
    shape, flat = _flat(a=a, p=p, e=e, x=x)
    table, columns = _outputs(shape, "radial polar azimuthal nodal K")
    reasons = _core.kerr_frequencies(flat, columns)
    if reasons and shape == ():
        raise ValueError(reasons[0])
    warn(reasons)
    return table


def kerr_separatrix(a: ArrayLike, e: ArrayLike = 0, x: ArrayLike = 1) -> Reals:
    """The least p of a stable Kerr geodesic. The arguments are those of `kerr_frequencies`."""
    shape, flat = _flat(a=a, e=e, x=x)
    table, columns = _outputs(shape, "p")
    _core.kerr_separatrix(flat, columns)
    return table["p"]


class EqualMasses(Table):
    """`K_conservative` and `W_2` at each `m_omega`, with their errors."""

    covariance: Reals
    """Of `K_conservative`, between the rows."""
    W_2_covariance: Reals
    """The same of `W_2`."""


def equal_masses() -> EqualMasses:
    """This library's measurement for equal masses without spin, from eight runs of the SXS collaboration.

    `best` is fitted to it. docs/method/comparing.md gives the method and the runs.
    """
    rows, covariance, W_2_covariance = _core.equal_masses()
    table = EqualMasses(from_rows(rows))
    table.covariance, table.W_2_covariance = np.array(covariance), np.array(W_2_covariance)
    return table
