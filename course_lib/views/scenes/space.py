"""The search space with the algorithm at work in it: one panel, for any kind of problem."""

from functools import lru_cache

import numpy as np

from ...core import Array, Problem, Result
from ...problems.routes import TourLength
from ..scene import Layer, Panel
from .bells import bell, ellipse
from .bits import raster
from .frames import (
    Frames,
    best_points,
    has,
    in_frames,
    number,
    points,
    snapped,
    spreads,
    uneven,
    vectors,
)
from .fronts import objective_space
from .terrain import ground, on_ground, relief
from .tours import tour_map

MOST_COLUMNS, MOST_DOTS = 30, 30  # coordinates, and points in a frame, that `coordinates` shows
MOST_LABELS = 10  # columns that have room for their bounds


def space(result: Result) -> Panel:
    """A curve in 1-D, a map in 2-D, one column a coordinate above that, a tour, or a raster."""
    result = result.searched
    if result.problem.objectives == 2:
        return objective_space(result)
    if isinstance(result.problem.f, TourLength):
        return tour_map(result)
    if result.problem.kind in ("bits", "permutation"):
        return raster(result)
    return landscape(result) if result.problem.dim <= 2 else coordinates(result)


def landscape(result: Result) -> Panel:
    result = result.searched
    problem, samples = result.problem, points(result)
    sigma = spreads(result) if has(result, "mean") else None
    everything = np.concatenate(samples)
    strays = ((everything < problem.lower) | (everything > problem.upper)).any()
    margin = 0.05 + 0.1 * problem.dim if strays else 0.0
    panel = ground(result, margin, headroom=0.1 if sigma is None else 1.0)
    layers, floor = panel.layers, None
    if sigma is not None and problem.dim == 1:
        bottom, top = relief(problem, margin)
        floor = top + 0.12 * (top - bottom)  # the bell stands above the landscape
        layers.append(bell(result, sigma, floor, top + 0.95 * (top - bottom)))
    elif sigma is not None:
        layers.append(ellipse(result, sigma))
    layers.append(_samples(on_ground(result, samples)))
    if has(result, "selected"):
        chosen = on_ground(result, points(result, "selected"))
        if floor is not None:  # a thread from each up to the bell that it pulls on
            threads = _threads(chosen, floor)
            layers.append(Layer("arrows", threads, "selected", size=1, opacity=0.8, heads=False))
        layers.append(_selected(chosen))
    if has(result, "mean"):
        layers += _mean(result, floor)
    best = on_ground(result, best_points(result)[:, None])
    layers.append(Layer("points", best, "best", "best so far", marker="ring", size=8))
    return panel


def coordinates(result: Result) -> Panel:
    """Each point as one dot in every column. Variables of unlike size get a scale each."""
    problem = result.problem.searched
    column = _columns(problem)
    layers = []
    if problem.optimum_x is not None:
        (stars,) = _in_columns(problem, [np.reshape(problem.optimum_x, (1, -1))])
        layers.append(Layer("points", stars, "optimum", "optimum", marker="star", size=8))
    if has(result, "mean") and (sigma := spreads(result)) is not None:
        mean = vectors(result, "mean")
        low, high = _levels(problem, mean - sigma), _levels(problem, mean + sigma)
        boxes = np.stack(np.broadcast_arrays(column - 0.3, low, column + 0.3, high), axis=-1)
        layers.append(Layer("boxes", boxes, "distribution", "centre ± σ", fill=0.2, ghost=True))
    layers.append(_samples(_in_columns(problem, points(result), -0.1), size=2.2))
    if has(result, "selected"):
        chosen = _in_columns(problem, points(result, "selected"), 0.1)
        layers.append(_selected(chosen, size=3.5))
    xlim = (0.5, column[-1] + 0.5)
    if uneven(problem):
        layers += _scales(problem)
        ylim = (-0.25, 1.25)
        return Panel(layers, "variable", "share of its range", xlim=xlim, ylim=ylim, whole_x=True)
    low, high = problem.lower.min(), problem.upper.max()
    ylim = (low - 0.1 * (high - low), high + 0.1 * (high - low))
    return Panel(layers, "variable", "its value", xlim=xlim, ylim=ylim, whole_x=True)


def _in_columns(problem: Problem, frames: list[Array], shift: float = 0.0) -> Frames:
    """Where each frame's points are drawn: `shift` to the right of each column's middle."""
    shown = [rows[:MOST_DOTS] for rows in frames]
    levels = _levels(problem, snapped(problem, np.concatenate(shown)))
    placed = np.empty((*levels.shape, 2))
    placed[..., 0], placed[..., 1] = _columns(problem) + shift, levels
    return in_frames(placed.reshape(-1, 2), [len(rows) * levels.shape[1] for rows in shown])


def _columns(problem: Problem) -> Array:
    """Each variable's number, from 1. A fixed variable leaves a gap."""
    free = np.arange(problem.dim) if problem.origin is None else problem.origin.free
    return free[:MOST_COLUMNS] + 1.0


def _levels(problem: Problem, rows: Array) -> Array:
    if uneven(problem):
        low, high = _ends(problem)
        rows = (rows - low) / (high - low)
    return rows[:, :MOST_COLUMNS]


@lru_cache(8)
def _ends(problem: Problem) -> Array:
    """The lowest and the highest value that each variable can have, as two points of the box."""
    return snapped(problem, np.array([problem.lower, problem.upper]))


def _scales(problem: Problem) -> list[Layer]:
    """Each column's own axis, with its bounds at the ends if there is room for them."""
    column, origin = _columns(problem), problem.origin
    rails = np.stack(np.broadcast_arrays(column, 0, column, 1), axis=-1)
    layers = [Layer("arrows", rails, "landscape", size=1, heads=False)]
    if len(column) > MOST_LABELS:
        return layers
    ends, kinds = _ends(problem), [""] * problem.dim
    if origin is not None:
        ends = origin.to_user(ends)[:, origin.free]
        kinds = np.where(origin.log, "log scale", np.where(origin.whole, "whole", "")).tolist()
    words = [*(number(end, 6) for end in ends.ravel()), *kinds]
    places = np.array([[x, y] for y in (-0.08, 1.08, 1.18) for x in column])
    layers.append(Layer("text", places, strings=words, size=12))
    if origin is not None and len(fixed := np.flatnonzero(origin.lower == origin.upper)):
        places = np.column_stack([fixed + 1, np.full(len(fixed), 0.5)])
        words = [f"always {number(origin.lower[i], 6)}" for i in fixed]
        layers.append(Layer("text", places, strings=words, size=12))
    return layers


def _mean(result: Result, floor: float | None) -> list[Layer]:
    """On a map, its path. On a curve, its next move: along the bell's `floor`, if there is one."""
    mean = vectors(result, "mean")[:, None]
    if result.problem.dim == 2:
        return [Layer("line", mean, "move", "path of the centre", so_far=True, ghost=True)]
    if floor is None:
        here = np.array(on_ground(result, mean))
    else:
        here = np.dstack([mean, np.full_like(mean, floor)])
    moves = np.dstack([here, np.concatenate([here[1:], here[-1:]])])
    return [
        Layer("points", here, "distribution", size=2.5),
        Layer("arrows", moves, "move", "move of the centre", size=3.5),
    ]


def _threads(ends: Frames, height: float) -> Frames:
    """Upright segments from these points to `height`."""
    if isinstance(ends, list):
        return [np.asarray(_threads(rows, height)) for rows in ends]
    threads = ends[..., [0, 1, 0, 1]]
    threads[..., 3] = height
    return threads


def _samples(frames: Frames, size: float = 3.0) -> Layer:
    return Layer("points", frames, "sample", "samples", size=size, opacity=0.85)


def _selected(frames: Frames, size: float = 5.5) -> Layer:
    return Layer("points", frames, "selected", "selected", marker="diamond", size=size)
