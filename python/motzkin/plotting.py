"""A result as a matplotlib figure. Only `Result.plot` imports this module, since matplotlib is an extra."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Protocol, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ._numbers import Floats
from .relaxation import Relaxation, Sides
from .strategy import Atoms, Marginal, Strategy

Panel: TypeAlias = Callable[[Axes], None]

_SHADES = {"maximizer": "Blues", "minimizer": "Oranges"}
_COLOURS = {"maximizer": "C0", "minimizer": "C1"}
_MOST_ROWS = 40
_MOST_LABELS = 30
_MOST_STEM_PLOTS = 3
_NEGLIGIBLE = 1e-6  # among many values, one of less weight would only stretch the axis


class Plottable(Protocol):
    """What a figure reads of a `Result`."""

    @property
    def status(self) -> str: ...
    @property
    def value(self) -> float | None: ...
    @property
    def lower(self) -> float | None: ...
    @property
    def upper(self) -> float | None: ...
    @property
    def seconds(self) -> float: ...
    @property
    def maximizer(self) -> Strategy | None: ...
    @property
    def minimizer(self) -> Strategy | None: ...
    @property
    def variables(self) -> dict[str, float | Floats]: ...
    @property
    def history(self) -> Floats: ...
    @property
    def hierarchy(self) -> tuple[Relaxation, ...]: ...


def plot_result(result: Plottable) -> Figure:
    panels = list(_panels(result))
    columns = 1 if len(panels) < 2 else 2
    rows = max(1, -(-len(panels) // columns))
    # The first figure sets up a notebook's backend, which the context below would undo.
    figure = plt.figure(figsize=(5.5 * columns, 0.5 + 3.4 * rows), layout="constrained")
    # Dollar signs and backslashes in a user's names are no formulas.
    with plt.rc_context({"text.parse_math": False, "text.usetex": False}):
        figure.suptitle(_headline(result))
        for position, draw in enumerate(panels, start=1):
            draw(figure.add_subplot(rows, columns, position))
    return figure


def _headline(result: Plottable) -> str:
    if result.value is not None:
        return f"{result.status}: {result.value:.10g}"
    bounds = (("at least", result.lower), ("at most", result.upper))
    return ", ".join([result.status, *(f"{words} {bound}" for words, bound in bounds if bound is not None)])


def _panels(result: Plottable) -> Iterator[Panel]:
    for role, strategy in zip(Sides._fields, (result.maximizer, result.minimizer), strict=True):
        if strategy:
            yield from _strategy_panels(role, strategy)
    scalars = {name: value for name, value in result.variables.items() if isinstance(value, float)}
    if scalars:
        yield partial(_bars, "Scalars", list(scalars), list(scalars.values()))
    for name, value in result.variables.items():
        if isinstance(value, np.ndarray):
            yield partial(_heat_map, name, np.atleast_2d(value), "Blues", (), ())
    if len(result.history):
        yield partial(_bounds, result)
    if result.hierarchy and any(result.hierarchy[-1].spectra):
        yield partial(_spectra, result.hierarchy[-1])


def _strategy_panels(role: str, strategy: Strategy) -> Iterator[Panel]:
    side = f"{role} {strategy.name}".strip()
    if len(strategy.weights):
        yield partial(_atoms, f"{side}: {'orbits' if strategy.symmetries else 'points'}", strategy, _SHADES[role])
    if strategy.responses and len(strategy.weights):
        yield partial(_atoms, f"{side}: responses", strategy.responses, _SHADES[role])
    if len(strategy.directions.weights):
        yield partial(_atoms, f"{side}: mass at infinity", strategy.directions, _SHADES[role])
    if strategy.matrix is not None:
        yield partial(_heat_map, f"{side}: matrix", strategy.matrix, _SHADES[role], (), ())
    elif len(strategy.weights) and len(strategy.variables) <= _MOST_STEM_PLOTS:
        yield partial(_stems, f"{side}: marginals", _weighty(strategy.marginals))
    elif len(strategy.weights):
        yield partial(_bubbles, f"{side}: marginals", _weighty(strategy.marginals), _COLOURS[role])
    if strategy.prices:
        yield partial(_prices, f"{side}: prices", strategy.prices)


def _weighty(marginals: dict[str, Marginal]) -> dict[str, Marginal]:
    def trimmed(marginal: Marginal) -> Marginal:
        kept = marginal.probabilities >= min(_NEGLIGIBLE, marginal.probabilities.max())
        return Marginal(marginal.values[kept], marginal.probabilities[kept], marginal.mean)

    return {name: trimmed(each) if len(each.values) > _MOST_ROWS else each for name, each in marginals.items()}


def _prices(title: str, prices: Sequence[tuple[str, float]], axes: Axes) -> None:
    most = _MOST_LABELS // 2
    largest = [prices[i] for i in sorted(sorted(range(len(prices)), key=lambda i: -abs(prices[i][1]))[:most])]
    axes.barh(range(len(largest)), [price for _, price in largest])
    _label(axes.set_yticks, [row if len(row) <= 30 else row[:29] + "…" for row, _ in largest])
    axes.invert_yaxis()
    axes.set_title(title if len(prices) <= most else f"{title}, the largest {most} of {len(prices)}")


def _label(set_ticks: Callable[..., object], labels: Sequence[str], turn: bool = False) -> None:
    step = 1 + len(labels) // (_MOST_LABELS + 1)
    crowded = turn and sum(map(len, labels[::step])) > 40
    set_ticks(range(0, len(labels), step), labels[::step], rotation=90 if crowded else 0, fontsize="small")


def _heat_map(title: str, cells: Floats, shades: str, rows: Sequence[str], columns: Sequence[str], axes: Axes) -> None:
    largest = float(np.abs(cells).max(initial=0)) or 1
    signed = bool((cells < 0).any())
    image = axes.imshow(cells, "PuOr" if signed else shades, aspect="auto", vmin=-largest * signed, vmax=largest)
    axes.figure.colorbar(image, ax=axes)
    _label(axes.set_xticks, columns or [str(j + 1) for j in range(cells.shape[1])], turn=True)
    _label(axes.set_yticks, rows or [str(i + 1) for i in range(cells.shape[0])])
    axes.set_title(title)


def _atoms(title: str, atoms: Atoms, shades: str, axes: Axes) -> None:
    heaviest = np.argsort(-atoms.weights, kind="stable")[:_MOST_ROWS]
    if len(heaviest) < len(atoms.weights):
        title += f", the heaviest {len(heaviest)} of {len(atoms.weights)}"
    weights = [f"{weight:.3g}" for weight in atoms.weights[heaviest]]
    _heat_map(title, atoms.points[heaviest], shades, weights, atoms.variables, axes)
    axes.set_ylabel("weight")


def _bars(title: str, names: list[str], values: list[float], axes: Axes) -> None:
    axes.bar(range(len(values)), values)
    _label(axes.set_xticks, names, turn=True)
    axes.set_title(title)


def _stems(title: str, marginals: dict[str, Marginal], axes: Axes) -> None:
    stems = [
        axes.stem(marginal.values, marginal.probabilities, linefmt=f"C{i}-", markerfmt=f"C{i}{'osx'[i]}", basefmt=" ")
        for i, marginal in enumerate(marginals.values())
    ]
    axes.legend(stems, list(marginals))
    axes.set(title=title, xlabel="value", ylabel="probability", ylim=(0, None))


def _bubbles(title: str, marginals: dict[str, Marginal], colour: str, axes: Axes) -> None:
    area = min(400, (280 / len(marginals)) ** 2 + 10)
    columns = np.concatenate([np.full(len(marginal.values), j) for j, marginal in enumerate(marginals.values())])
    values = np.concatenate([marginal.values for marginal in marginals.values()])
    odds = np.concatenate([marginal.probabilities for marginal in marginals.values()])
    axes.scatter(columns, values, area * odds, colour)
    _label(axes.set_xticks, list(marginals), turn=True)
    axes.margins(0.1, 0.15)
    axes.set(title=title, xlabel="the area is the probability", ylabel="value")


def _bounds(result: Plottable, axes: Axes) -> None:
    moments = np.vstack([result.history, [result.seconds, *result.history[-1, 1:]]])
    for column, (name, colour) in enumerate(zip(("lower", "upper"), _COLOURS.values(), strict=True), start=1):
        axes.step(moments[:, 0], np.ma.masked_invalid(moments[:, column]), colour, where="post", label=name)
    axes.legend()
    axes.set(title="Proved bounds", xlabel="seconds", xlim=(0, None))


def _spectra(level: Relaxation, axes: Axes) -> None:
    for role, spectra, ranks in zip(Sides._fields, level.spectra, level.ranks, strict=True):
        if spectra and ranks:
            powers = np.log10(np.maximum(spectra[-1], 1e-16))
            axes.plot(np.arange(len(powers)) + 1, powers, f"{_COLOURS[role]}.-", label=f"{role}: rank {ranks[-1]}")
            axes.axvline(ranks[-1] + 0.5, color=_COLOURS[role], linestyle=":")
    axes.legend()
    order = level.order
    axes.set(title=f"Largest moment matrices of order {order.maximizer}, {order.minimizer}", ylabel="log10 eigenvalue")
