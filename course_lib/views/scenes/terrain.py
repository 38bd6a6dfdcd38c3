"""The landscape itself: a curve in one dimension, a contour map in two."""

from collections.abc import Callable
from functools import lru_cache, partial
from typing import Any

import numpy as np
from contourpy import contour_generator

from ...core import Array, Problem, Result
from ..scene import Layer, Panel
from .frames import Frames, in_frames, snapped
from .heights import heights, heights_in, pace

PATIENCE = 2.0  # seconds that f may take over a backdrop, once
# Points along each axis of a curve and of a map: for a vectorised f, a plain one, and slow ones
DETAILS = {1: (6001, 2001, 201, 31, 9), 2: (281, 101, 31, 11, 0)}


def terrain(problem: Problem, margin: float = 0.0, headroom: float = 0.1) -> Panel:
    """A panel of the landscape, to which a view adds its own layers.

    It shows `margin` of the box's width beyond each bound. In one dimension, `headroom` of
    the landscape's height is left free above it.
    """
    problem = problem.searched
    low, high = _window(problem, margin)
    if problem.dim == 1:
        curve = _curve(problem, margin)
        bottom, top = relief(problem, margin)
        ylim = (bottom - 0.12 * (top - bottom), top + headroom * (top - bottom))
        layers = [Layer("line", curve, "landscape", size=1)]
        panel = Panel(layers, "x", "f(x)", xlim=(low[0], high[0]), ylim=ylim)
        edges = np.array([[x, ylim[0], x, ylim[1]] for x in (problem.lower[0], problem.upper[0])])
        bounds = Layer("arrows", edges, "landscape", "bounds", size=1, dashed=True, heads=False)
    else:
        layers = _shading(problem, margin) if _detail(problem) else []
        xlim, ylim = zip(low, high, strict=True)
        panel = Panel(layers, "x₁", "x₂", xlim=xlim, ylim=ylim, square=True)
        corners = np.array([[*problem.lower, *problem.upper]])
        bounds = Layer("boxes", corners, "ink", size=1, dashed=True, opacity=0.6)
    if margin:
        layers.append(bounds)
    if problem.optimum_x is not None:
        layers.append(Layer("points", _star(problem), "optimum", "optimum", marker="star", size=8))
    layers += _remark(problem, panel)
    if problem.origin is not None:
        _name_axes(panel, problem.origin)
    return panel


def ground(result: Result, margin: float = 0.0, headroom: float = 0.1) -> Panel:
    """The terrain under a run. A click on it sets the start, where that is a point of this box."""
    problem = result.problem
    panel = terrain(problem, margin, headroom)
    panel.click = "start" if problem.origin is None else ""
    if problem.dim == 1 and _is_rough(problem):  # the run may have found what the curve missed
        low, high = panel.ylim
        best, pad = result.history.frames[-1].best, 0.05 * (high - low)
        panel.ylim = (min(low, best - pad), max(high, best + pad))
    return panel


def on_terrain(problem: Problem, frames: Frames) -> Frames:
    """Where each frame's points are drawn: as they are on a map, at their height on a curve."""
    return _place(problem, frames, partial(heights, problem))


def on_ground(result: Result, frames: Frames) -> Frames:
    """`on_terrain` for points of a run, which knows most of their heights already."""
    return _place(result.problem, frames, partial(heights_in, result))


def relief(problem: Problem, margin: float = 0.0) -> tuple[float, float]:
    """The lowest and highest value of a 1-D landscape."""
    x, values = _curve(problem, margin).T
    low, high = _window(problem, margin)
    values = values[np.isfinite(values) & (low <= x) & (x <= high)]
    bottom, top = (float(values.min()), float(values.max())) if len(values) else (0.0, 0.0)
    return (bottom, top) if top > bottom else (bottom - 0.5, top + 0.5)


def fine_contours(problem: Problem, centre: Array) -> Layer:
    """More contour lines around one spot of a map, for a close-up; none unless f is cheap."""
    lines = [np.empty((0, 2))]
    if _detail(problem) == DETAILS[2][0] and not problem.random and np.isfinite(centre).all():
        for share in (0.012, 0.0015):
            reach = share * (problem.upper - problem.lower)
            spot = np.round(4 * centre / reach) * reach / 4  # runs that end alike share their lines
            lines.append(_patch(problem, tuple(spot - reach), tuple(spot + reach)))
    return Layer("line", np.vstack(lines), "landscape", size=0.7, opacity=0.7)


def forget_terrain() -> None:
    for remembered in (_curve, _map, _patch, _star, pace):
        remembered.cache_clear()


def _detail(problem: Problem) -> int:
    """The points along each axis of the backdrop: as many as f can evaluate in `PATIENCE`."""
    *choices, last_resort = DETAILS[problem.dim][0 if problem.vectorized else 1 :]
    return next((n for n in choices if n**problem.dim <= PATIENCE * pace(problem)), last_resort)


def _is_rough(problem: Problem) -> bool:
    return _detail(problem) < DETAILS[problem.dim][1]


def _shading(problem: Problem, margin: float) -> list[Layer]:
    shade, lines = _map(problem, margin)
    low, high = _window(problem, margin)
    half = (high - low) / (len(shade) - 1) / 2  # each pixel is centred on the point that it shows
    extent = np.column_stack([low - half, high + half]).ravel()
    return [
        Layer("image", shade, "landscape", "better ground", extent=extent, smooth=True),
        Layer("line", lines, "landscape", size=0.7, opacity=0.55),
    ]


@lru_cache(32)
def _star(problem: Problem) -> Array:
    return np.asarray(on_terrain(problem, [np.reshape(problem.optimum_x, (1, -1))])[0])


def _remark(problem: Problem, panel: Panel) -> list[Layer]:
    """Words at the top of a backdrop that is less than the whole truth."""
    thing = "curve" if problem.dim == 1 else "map"
    if _is_rough(problem):
        words = f"f is slow: {'a coarse' if _detail(problem) else 'no'} {thing}"
    elif problem.random:
        words = "f is random: one draw a point"
    else:
        return []
    top = np.array([[np.mean(panel.xlim), np.dot(panel.ylim, [0.05, 0.95])]])
    return [Layer("text", top, strings=[words], size=12)]


def _name_axes(panel: Panel, variables: Any) -> None:
    """The names and numbers of the user's own variables, on the axes of the searched box."""
    names = [label.removeprefix("log₁₀ ") for label in variables.labels]
    panel.xlabel, panel.whole_x, panel.xpower = names[0], *_kind(variables, 0)
    if len(names) == 2:
        panel.ylabel, panel.whole_y, panel.ypower = names[1], *_kind(variables, 1)


def _kind(variables: Any, axis: int) -> tuple[bool, bool]:
    return bool(variables.whole[axis]), bool(variables.log[axis])


def _place(problem: Problem, frames: Frames, height_of: Callable[[Array], Array]) -> Frames:
    if problem.dim == 2:
        return [snapped(problem, rows) for rows in frames]
    if isinstance(frames, np.ndarray):
        x, sizes = frames, [frames[0].size] * len(frames)
    else:
        x, sizes = np.concatenate(frames, axis=None), [np.asarray(rows).size for rows in frames]
    x = x.astype(float).reshape(-1, 1)
    finite = np.isfinite(x[:, 0])
    y = np.full(len(x), np.nan)
    y[finite] = height_of(x[finite])
    if np.isnan(y[finite]).any():  # a point whose height nobody knows sits on the curve
        along, up = _curve(problem, 0.0).T
        on_curve = np.interp(x[:, 0], along, up, left=np.nan, right=np.nan)
        y = np.where(np.isnan(y), on_curve, y)
    placed = np.column_stack([snapped(problem, x), y])
    return in_frames(placed, sizes)


def _window(problem: Problem, margin: float) -> tuple[Array, Array]:
    extra = margin * (problem.upper - problem.lower)
    return problem.lower - extra, problem.upper + extra


@lru_cache(32)
def _curve(problem: Problem, margin: float) -> Array:
    """It runs on past the margin, for a close-up that follows samples out there."""
    beyond = margin if _is_rough(problem) else 4 * margin
    x = np.linspace(*_window(problem, beyond), _detail(problem))
    return np.column_stack([x, heights(problem, x)])


@lru_cache(32)
def _map(problem: Problem, margin: float) -> tuple[Array, Array]:
    """Shading and contour lines by rank, so that a steep wall doesn't hide a shallow valley."""
    x, y, cost = _grid(problem, *_window(problem, margin), _detail(problem))
    merit = 1 - np.searchsorted(np.sort(cost, axis=None), cost, side="right")[::-1] / cost.size
    lines = _contours(x, y, cost, [0.003, 0.02, 0.07, 0.16, 0.3, 0.48, 0.68, 0.88])
    if len(lines) > 20_000:  # so rugged that all those lines would bury the shading
        return 0.1 * merit + 0.85 * merit**14, _contours(x, y, cost, [0.001])
    return 0.22 * merit + 0.3 * merit**6, lines


@lru_cache(64)
def _patch(problem: Problem, low: Any, high: Any) -> Array:
    return _contours(*_grid(problem, low, high, 31), [0.04, 0.17, 0.4])


def _grid(problem: Problem, low: Array, high: Array, n: int) -> tuple[Array, Array, Array]:
    x, y = np.linspace(low, high, n).T
    values = heights(problem, np.stack(np.meshgrid(x, y), axis=-1).reshape(-1, 2)).reshape(n, n)
    return x, y, -values if problem.maximize else values


def _contours(x: Array, y: Array, cost: Array, shares: list[float]) -> Array:
    """The lines that enclose these shares of the best ground, parted by rows of NaN."""
    gap, known = np.full((1, 2), np.nan), cost[np.isfinite(cost)]
    tracer = contour_generator(x, y, cost, line_type="ChunkCombinedNan")
    levels = np.unique(np.quantile(known, shares)) if len(known) else np.empty(0)
    traced: list[Any] = [tracer.lines(level)[0][0] for level in levels]
    return np.vstack([gap, *(np.vstack([line, gap]) for line in traced if line is not None)])
