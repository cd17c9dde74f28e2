"""The figures. Each function draws into the axes that it is given, or into new ones."""

import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._table import PeriastronWarning, Table

_FREQUENCY = r"$m\Omega$"
_ADVANCE = r"$K = \Omega_\varphi/\Omega_r$"
_POINTS = {"fmt": ".", "markersize": 4, "elinewidth": 0.8}


def _axes(ax: Any, count: int, share_x: bool = True) -> list[Any]:
    """One axis or several, from top to bottom. If the user gives fewer, only the first panels are drawn."""
    if ax is not None:
        return list(np.ravel(ax))[:count]
    try:
        from matplotlib import pyplot
    except ImportError as cause:
        raise ImportError("a plot needs matplotlib: pip install matplotlib") from cause
    journal_column = (3.4, 1.4 + 1.4 * count)  # In inches.
    _, axes = pyplot.subplots(
        count, sharex=share_x, squeeze=False, figsize=journal_column, layout="constrained"
    )
    return list(axes[:, 0])


def _finished(axes: Sequence[Any], labels: Sequence[str], x_label: str | None = _FREQUENCY) -> Any:
    shown: set[str] = set()
    for axis, label in zip(axes, labels, strict=False):
        axis.set_ylabel(label)
        if not shown.issuperset(names := axis.get_legend_handles_labels()[1]):
            axis.legend(frameon=False, fontsize="small")
        shown.update(names)
    if x_label is not None:
        axes[-1].set_xlabel(x_label)
        axes[-1].locator_params(axis="x", nbins=4)
    return axes[0].figure


def _text(label: Any) -> str:
    """matplotlib leaves a label that begins with an underscore out of its legend."""
    return " " * str(label).startswith("_") + str(label)


def _has(values: Any) -> bool:
    return not np.isnan(values).all()


def _band(axis: Any, x: Any, y: Any, error: Any, **style: Any) -> Any:
    (line,) = axis.plot(x, y, linewidth=1, **style)
    axis.fill_between(x, y - error, y + error, color=line.get_color(), alpha=0.2, linewidth=0)
    return line.get_color()


def plot_measurement(result: Any, models: list[Any], ax: Any, label: str | None) -> Any:
    if not _has(result.K):
        raise ValueError(f"there is no K to draw. {result.reason[0]}")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", PeriastronWarning)  # A model's line ends where the model does.
        compared = result._compared([*models, ("best", None)] if "best" not in dict(models) else models)
    order = np.argsort(compared.m_omega)
    rows = Table({name: values[order] for name, values in compared.items()})
    levels = result.resolutions if result._analysis is not None else Table(resolution=np.array([]))
    names = list(dict.fromkeys(levels.resolution))
    labels = [_ADVANCE]
    if _has(rows.diff_best) and _has(rows.K_conservative):
        labels.append(against_best := r"$K_\mathrm{conservative}/K_\mathrm{best} - 1$  (%)")
    else:
        against_best = ""
    precession = r"$m\Omega_\mathrm{prec}$"
    labels += [precession] * _has(rows.m_omega_precession) + ["$K$ less the highest's", "$e$"] * (
        len(names) > 1
    )
    axes = _axes(ax, len(labels))
    panels = dict(zip(labels, axes, strict=False))

    style = {**_POINTS, "color": "k" if ax is None else None}
    bars = axes[0].errorbar(rows.m_omega, rows.K, rows.K_err, label=_text(label or "measured"), **style)
    style["color"] = bars.lines[0].get_color()
    if against_best in panels:
        ratio, error = rows.K_conservative / rows.K_best - 1, rows.K_conservative_err / rows.K_best
        panels[against_best].errorbar(rows.m_omega, 100 * ratio, 100 * error, **style)
    for name, _ in models:
        K, error = rows[f"K_{name}"], rows[f"K_{name}_err"]
        if not _has(K):
            continue
        colour = _band(axes[0], rows.m_omega, K, error, label=_text(name))
        at_e = rows.get(f"K_{name}_at_e", K)
        if np.any(np.abs(at_e - K) > 1e-3):  # Less would be hidden by the line.
            axes[0].plot(rows.m_omega, at_e, ":", color=colour, label=_text(f"{name} at the run's e"))
        if against_best in panels:
            _band(
                panels[against_best],
                rows.m_omega,
                100 * (K / rows.K_best - 1),
                100 * error / rows.K_best,
                color=colour,
            )
    if precession in panels:
        panels[precession].errorbar(
            rows.m_omega, rows.m_omega_precession, rows.m_omega_precession_err, **style
        )
    if "$e$" in panels:
        for name in names:
            level = Table({column: values[levels.resolution == name] for column, values in levels.items()})
            axes[-2].errorbar(
                level.m_omega, level.K_change, level.K_err, label=_text(name or "highest"), **_POINTS
            )
            axes[-1].errorbar(level.m_omega, level.e, level.e_err, **_POINTS)
    return _finished(axes, labels)


def plot_eccentricities(rows: Table, ax: Any, label: str | None) -> Any:
    if not _has(rows.e) and not _has(rows.e_bound):
        raise ValueError(f"there is no e to draw. {rows.reason[0]}")
    (axis,) = axes = _axes(ax, 1)
    order = np.argsort(rows.t)
    for name, symbol in (("e", "$e$"), ("e_gw", r"$e_\mathrm{gw}$")):
        if _has(rows[name]):
            text = f"{_text(label)}: {symbol}" if label else symbol
            _band(
                axis,
                rows.t[order],
                rows[name][order],
                rows[f"{name}_err"][order],
                label=text,
                marker="." * (order.size < 30),
            )
    if _has(rows.e_bound):
        axis.plot(rows.t, rows.e_bound, "v", markersize=3, label="upper bound")
    return _finished(axes, ["eccentricity"], "time")


def plot_oscillation(samples: Mapping[str, Any], title: str, ax: Any) -> Any:
    axes = _axes(ax, 2)
    t, data, residual = (np.array(samples[name]) for name in ("t", "oscillation", "residual"))
    axes[0].plot(t, data, ".", color="0.6", markersize=2, label="data")
    axes[0].plot(t, data - residual, "k", linewidth=0.6, label="fit")
    axes[0].set_title(title, fontsize="medium")
    for axis in axes[1:]:
        axis.plot(t, np.where(np.array(samples["weight"]) > 0.1, residual, np.nan), "k", linewidth=0.6)
    return _finished(axes, [r"$\ln(\Omega/\Omega_\varphi)$", "residual"], "time")


def plot_prediction(rows: Table, ax: Any, label: str) -> Any:
    """A curve for each series along the axis on which the frequency changes."""
    m_omega = np.atleast_1d(rows.m_omega)
    along = int(np.argmax([np.ptp(m_omega, axis=i).max() for i in range(m_omega.ndim)]))
    (axis,) = axes = _axes(ax, 1)
    curves = [
        np.moveaxis(np.atleast_1d(rows[name]), along, -1).reshape(-1, m_omega.shape[along])
        for name in ("m_omega", "K", "K_err")
    ]
    for index, (x, K, error) in enumerate(zip(*curves, strict=True)):
        order = np.argsort(x)
        text = _text(label) + f" [{index}]" * (len(curves[0]) > 1)
        _band(axis, x[order], K[order], error[order], label=text, marker="." * (x.size < 3))
    return _finished(axes, [_ADVANCE])


def plot_difference(rows: Table, ax: Any, label: str | None) -> Any:
    if not _has(rows.difference):
        raise ValueError(f"there is no difference to draw. {rows.reason[0]}")
    (axis,) = axes = _axes(ax, 1)
    axis.axhline(0, color="0.6", linewidth=0.6)
    axis.errorbar(rows.m_omega, rows.difference, rows.difference_err, label=label and _text(label), **_POINTS)
    return _finished(axes, ["difference in $K$"])


def plot_survey(rows: Table, ax: Any) -> Any:
    if not _has(rows.sigmas_best):
        raise ValueError("there is nothing to draw: no run has a K_conservative")
    axes = _axes(ax, 3, share_x=False)
    edge = 6  # A run that is further off is drawn there, so that it does not squeeze the others.
    warned, tilted = rows.warning_codes != "", rows.chi_in_plane > 0
    kinds = {
        "aligned": (~warned & ~tilted, "o"),
        "precessing": (~warned & tilted, "^"),
        "with a warning": (warned, "s"),
    }
    abscissas = (
        ("q", "mass ratio $q$", "log"),
        ("chi_eff", r"effective spin $\chi_\mathrm{eff}$", "linear"),
        ("e", "eccentricity $e$", "log"),
    )
    for axis, (name, text, scale) in zip(axes, abscissas, strict=False):
        axis.axhline(0, color="0.6", linewidth=0.6)
        for kind, (chosen, marker) in kinds.items():
            if _has(sigmas := rows.sigmas_best[chosen]):
                axis.plot(
                    rows[name][chosen], np.clip(-sigmas, -edge, edge), marker, markersize=2.5, label=kind
                )
        axis.set(xlabel=text, xscale=scale)
    return _finished(axes, [r"$(K - K_\mathrm{best})$ / error"] * 3, None)
