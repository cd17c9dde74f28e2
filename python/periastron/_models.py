"""A model by its name, or a function of your own."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np

Function = Callable[..., Any]
"""`function(m_omega, q, chi1, chi2, *parameters)` returns K, or NaN where it has none. Each is one number."""

Models = str | Function | Iterable[str | Function] | Mapping[str, Function]
"""Names from `MODELS`, functions, or a dict of functions by the names to show."""


def one_number(function: Function) -> Callable[..., float]:
    """The arguments are NumPy's numbers, so that code written for arrays works too."""

    def call(*arguments: float) -> float:
        K = np.asarray(function(*map(np.float64, arguments)))
        if K.size != 1 or K.dtype.kind not in "fiuc":
            raise TypeError(f"a model must return one number, K, and this one returned {K!r}")
        # A root of a negative number is a model with no stable orbit.
        return float(K.real.item()) if K.imag.item() == 0 else float("nan")

    return call


def named(models: Models) -> list[tuple[str, Callable[..., float] | None]]:
    """Each name with its function, or with None if it is the library's."""
    if isinstance(models, Mapping):
        return [(str(name), one_number(function)) for name, function in models.items()]
    pairs: dict[str, Callable[..., float] | None] = {}
    for model in [models] if isinstance(models, str) or callable(models) else models:
        if isinstance(model, str):
            pairs[model] = None
            continue
        name = getattr(model, "__name__", "")
        name = name if name.isidentifier() else "model"
        pairs[f"{name}_{len(pairs) + 1}" if name in pairs else name] = one_number(model)
    return list(pairs.items())
