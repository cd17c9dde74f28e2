"""Measures the eight strains of equal masses, and fits the remainder of the second-order model to them.

    python tests/study/fit_second_order.py FOLDER [--write]

FOLDER holds the runs that compare/equal_masses.hpp names, each as sxs_NNNN/Strain_N2.h5. With --write, the
measurement and the fit replace those in the library's two headers.
"""

import argparse
import textwrap
from pathlib import Path

import numpy as np
import periastron

HEADERS = Path(__file__).resolve().parents[2] / "include" / "periastron"
RUNS = (2570, 2573, 2577, 2579, 2588, 2598, 2602, 2610)
NU = 0.25

# The remainder is x^5 times a polynomial in 6x. The term -425 x^4 before it would continue as 2500 x^5.
TERMS = 3
PRIOR = 2500

# The shapes of the errors are not known exactly, so each point gets this share of its variance as its own.
OWN_VARIANCE = 1e-3


def measure(folder):
    """m Omega, K_conservative and its covariance, over the whole range."""
    at = np.arange(12, 43) / 1000
    runs = [periastron.measure(folder / f"sxs_{run}" / "Strain_N2.h5") for run in RUNS]
    at = at[np.isfinite(periastron.combine(runs, at=at).K_conservative)]
    result = periastron.combine(runs, at=at)
    covariance = (1 - OWN_VARIANCE) * result.covariance + OWN_VARIANCE * np.diag(np.diag(result.covariance))
    return at, result.K_conservative, covariance


def powers(m_omega):
    x = m_omega ** (2 / 3)
    return x[:, None] ** 5 * (6 * x[:, None]) ** np.arange(TERMS)


def without_remainder(m_omega):
    terms = periastron.expansion(m_omega, q=1)
    return terms.W_SB + NU * terms.W_1 + NU**2 * terms.W_2_pn


def fit(m_omega, K, covariance):
    """The coefficients, their covariance and chi^2, by generalised least squares with the prior."""
    remainder = (K**-2 - without_remainder(m_omega)) / NU**2
    slope = -2 / (NU**2 * K**3)
    weights = np.linalg.inv(covariance * np.outer(slope, slope))
    design = powers(m_omega)
    posterior = np.linalg.inv(design.T @ weights @ design + np.eye(TERMS) / PRIOR**2)
    coefficients = posterior @ design.T @ weights @ remainder
    residual = remainder - design @ coefficients
    return coefficients, posterior, residual @ weights @ residual


def predict(m_omega, coefficients, posterior):
    """K, and its error from the fit alone."""
    design = powers(m_omega)
    K = (without_remainder(m_omega) + NU**2 * design @ coefficients) ** -0.5
    return K, NU**2 * K**3 / 2 * np.sqrt(np.einsum("ij,jk,ik->i", design, posterior, design))


def held_out(m_omega, K, covariance, below=0.0235):
    """The same from the frequencies below 0.024 alone."""
    low = m_omega < below
    return predict(m_omega, *fit(m_omega[low], K[low], covariance[np.ix_(low, low)])[:2])


def header(comment, namespace, body):
    return (
        f"// {comment}\n// tests/study/fit_second_order.py writes this file.\n"
        "#pragma once\n\n#include <array>\n\n"
        f"namespace periastron::detail::{namespace} {{\n\n// clang-format off\n{body}// clang-format on\n\n"
        f"}}  // namespace periastron::detail::{namespace}\n"
    )


def write(m_omega, K, covariance, coefficients, posterior):
    error = np.sqrt(np.diag(covariance))
    below_diagonal = (covariance / np.outer(error, error))[np.tril_indices(len(K), -1)]
    rows = ",\n".join(f"    {{{f:.3f}, {k:.7f}, {e:.3e}}}" for f, k, e in zip(m_omega, K, error, strict=True))
    correlations = textwrap.indent(textwrap.fill(", ".join(f"{c:.6f}" for c in below_diagonal), 104), "    ")
    (HEADERS / "compare/detail/equal_mass_data.hpp").write_text(
        header(
            "K_conservative of compare/equal_masses.hpp, and its correlations below the diagonal, by rows.",
            "equal_mass_data",
            "struct Row {\n  double m_omega, K, error;\n};\n\n"
            f"inline constexpr std::array<Row, {len(K)}> rows = {{{{\n{rows}}}}};\n\n"
            f"inline constexpr std::array<double, {len(below_diagonal)}> correlations = {{\n"
            f"{correlations}}};\n",
        )
    )

    def listed(values):
        return "{" + ", ".join(f"{value:.7g}" for value in values) + "}"

    matrix = ",\n".join("    " + listed(row) for row in posterior)
    (HEADERS / "theory/detail/second_order_fit.hpp").write_text(
        header(
            "The remainder of W_2, x^5 (c_0 + c_1 (6x) + c_2 (6x)^2), as fitted to compare/equal_masses.hpp.",
            "second_order_fit",
            f"inline constexpr std::array<double, 3> coefficients = {listed(coefficients)};\n"
            f"inline constexpr std::array<std::array<double, 3>, 3> covariance = {{{{\n{matrix}}}}};\n",
        )
    )


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--write", action="store_true")
    arguments = parser.parse_args()

    m_omega, K, covariance = measure(arguments.folder)
    coefficients, posterior, chi_squared = fit(m_omega, K, covariance)
    print("coefficients", coefficients.round(1), "+-", np.sqrt(np.diag(posterior)).round(1))
    print(f"chi^2 = {chi_squared:.1f} for {len(K)} points")
    fitted, fitted_err = predict(m_omega, coefficients, posterior)
    early, early_err = held_out(m_omega, K, covariance)
    print("m_omega  K         error    | fit - K   error    | the same, fitted below 0.024")
    columns = m_omega, K, np.sqrt(np.diag(covariance)), fitted - K, fitted_err, early - K, early_err
    for row in zip(*columns, strict=True):
        print("{:.3f}    {:.6f}  {:.1e}  | {:+.1e}  {:.1e}  | {:+.1e}  {:.1e}".format(*row))
    if arguments.write:
        write(m_omega, K, covariance, coefficients, posterior)


if __name__ == "__main__":
    main()
