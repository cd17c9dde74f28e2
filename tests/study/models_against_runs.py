"""Sets the models beside aligned runs that none of them was fitted to, and draws the manual's figure.

    python tests/study/models_against_runs.py FOLDER [FIGURE.svg]

FOLDER has index.csv, with the columns run and kind; a folder for each run; and waves/RUN_h22.txt for some.
"""

import csv
import sys
import warnings
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import periastron

STYLES = {"horizons": "#0072B2", "strain": "#D55E00"}


def measured_runs(folder):
    """For each aligned run, its results by source."""
    with (folder / "index.csv").open() as index:
        names = [row["run"] for row in csv.DictReader(index) if row["kind"] == "aligned"]
    runs = {}
    for name in names:
        paths = {"horizons": folder / name, "strain": folder / "waves" / f"{name}_h22.txt"}
        results = {source: periastron.measure(path) for source, path in paths.items() if path.exists()}
        results = {source: r for source, r in results.items() if np.isfinite(r.K_conservative).any()}
        if results:
            runs[name] = results
        else:
            print(f"{name} has no K_conservative")
    return dict(
        sorted(runs.items(), key=lambda run: np.round(binary_of(*list(run[1].values())[:1]), 2).tolist())
    )


def binary_of(result):
    return result.q[0], result.chi1[0], result.chi2[0]


def values_of(result):
    kept = np.isfinite(result.K_conservative)
    return result.m_omega[kept], result.K_conservative[kept], result.K_conservative_err[kept]


def print_coverage(runs):
    print("run       source        q   chi1   chi2  points  within 2  worst | at 0.021: best - K, errors")
    every = {"best": [], "eob": []}
    for name, results in runs.items():
        for source, result in results.items():
            m_omega, K, error = values_of(result)
            for model, found in every.items():
                theory = periastron.predict(m_omega, *binary_of(result), model=model)
                found.append((theory.K - K) / np.hypot(error, np.nan_to_num(theory.K_err)))
            sigmas = np.abs(every["best"][-1])
            one, best = result.at(0.021), periastron.predict(0.021, *binary_of(result))
            print(
                "{}  {:8}  {:5.2f}  {:+.2f}  {:+.2f}".format(name, source, *binary_of(result)),
                f"{len(K):7} {np.sum(sigmas < 2):9} {sigmas.max():6.1f} |",
                f"{best.K - one.K_conservative[0]:+.1e} {one.K_conservative_err[0]:.1e} {best.K_err:.1e}",
            )
    for model, found in every.items():
        sigmas = np.abs(np.concatenate(found))
        print(f"{model}: {np.mean(sigmas < 2):.1%} of {len(sigmas)} values lie within two combined errors")


def print_self_force(runs, least_q=5):
    """W_GSF from W, once the background and the model's W_2 are taken off."""
    for name, results in runs.items():
        for source, result in results.items():
            q = binary_of(result)[0]
            if q < least_q:
                continue
            nu, (m_omega, K, error) = q / (1 + q) ** 2, values_of(result.at([0.016, 0.021, 0.026, 0.031]))
            terms = periastron.expansion(m_omega, *binary_of(result))
            W_GSF = (K**-2 - terms.W_SB) / nu - nu * terms.W_2 + terms.W_GSF - terms.W_1
            W_GSF_err = np.hypot(2 * error / (nu * K**3), nu * terms.W_2_err)
            for row in zip(m_omega, W_GSF, W_GSF_err, terms.W_GSF, terms.W_1_err, strict=True):
                print(name, source, "W_GSF at {}: {:.4f} +- {:.4f}; theory {:.4f} +- {:.4f}".format(*row))


def draw_run(axes, name, results):
    binary = binary_of(next(iter(results.values())))
    for source, result in results.items():
        m_omega, K, error = values_of(result)
        gap = K - periastron.predict(m_omega, *binary, model="second-order").K
        axes.errorbar(
            m_omega, 1e3 * gap, 1e3 * error, fmt=".", ms=3, lw=0.6, color=STYLES[source], label=source
        )
    m_omega = np.linspace(*axes.dataLim.intervalx, 12)
    best, nu = periastron.predict(m_omega, *binary), binary[0] / (1 + binary[0]) ** 2
    second = periastron.predict(m_omega, *binary, model="second-order")
    first = (second.W - nu**2 * periastron.expansion(m_omega, *binary).W_2) ** -0.5
    eob = periastron.predict(m_omega, *binary, model="eob").K
    axes.fill_between(m_omega, -1e3 * best.K_err, 1e3 * best.K_err, color="0.8", label="second order")
    axes.plot(m_omega, 1e3 * (first - second.K), ":", color="black", lw=1, label="first order")
    axes.plot(m_omega, 1e3 * (eob - second.K), "--", color="#009E73", lw=1, label="eob")
    axes.set(
        ylim=(-2.5, 2.5),
        title="{}\nq = {:.3g}, χ = {:g}, {:g}".format("SXS:BBH:" + name[4:], *np.round(binary, 2) + 0),
    )


def draw(runs, path):
    plt.rcParams.update({"font.size": 7, "svg.fonttype": "none", "svg.hashsalt": "0"})
    figure, grid = plt.subplots(
        -(-(len(runs) + 1) // 4), 4, figsize=(8, 7), sharey=True, layout="constrained"
    )
    legend = {}
    for axes, (name, results) in zip(grid.flat, runs.items(), strict=False):
        draw_run(axes, name, results)
        legend.update(zip(*axes.get_legend_handles_labels()[::-1], strict=True))
    for axes in grid.flat[len(runs) :]:
        axes.axis("off")
    grid.flat[-1].legend(legend.values(), legend.keys(), loc="center", frameon=False)
    figure.supxlabel("mΩ")
    figure.supylabel("1000 (K − K of the second-order model)")
    figure.savefig(path, metadata={"Date": None})


if __name__ == "__main__":
    warnings.simplefilter("ignore", periastron.PeriastronWarning)
    measured = measured_runs(Path(sys.argv[1]))
    print_coverage(measured)
    print_self_force(measured)
    if len(sys.argv) > 2:
        draw(measured, sys.argv[2])
