"""Read a run's frames as arrays, however loosely the algorithm filled in its steps."""

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np

from ...core import Array, Problem, Result

Frames: TypeAlias = list[Array] | Array

MOST_POINTS = 200  # drawn in one frame
MOST_NUMBERS = 6  # of a vector that is written out in full


def has(result: Result, name: str) -> bool:
    """Whether every step has this field."""
    return all(getattr(frame.step, name, None) is not None for frame in result.history.frames)


def points(result: Result, name: str = "samples") -> list[Array]:
    """One array of rows a frame; an empty one where the step lacks the field."""
    dim, found = result.problem.searched.dim, []
    for frame in result.history.frames:
        value = getattr(frame.step, name, None)
        rows = np.asarray([] if value is None else value)
        if rows.size % dim:
            raise ValueError(f"Step.{name} must hold points of {dim} coordinates, not {rows.shape}")
        found.append(rows.reshape(-1, dim)[:MOST_POINTS])
    return found


def in_frames(rows: Array, sizes: list[int]) -> Frames:
    """Rows cut into frames of these sizes: one 3-D array if they are all alike, else a list."""
    if len(set(sizes)) == 1:
        return rows.reshape(len(sizes), sizes[0], rows.shape[1])
    return np.split(rows, np.cumsum(sizes[:-1]))


def vectors(result: Result, name: str) -> Array:
    """A field as (frames, dim). One number stands for every dimension; several rows, their mean."""
    return _one_row_each(result, name, lambda value: value.ndim == 2)


def spreads(result: Result) -> Array | None:
    """The standard deviation along each axis, (frames, dim), if the steps give one."""
    if has(result, "cov"):
        return np.sqrt(np.einsum("fii->fi", result.history.series("cov")))
    if not has(result, "sigma"):
        return None
    return _one_row_each(result, "sigma", lambda value: value.size > 1)  # one σ a point


def sigmas(result: Result) -> Array:
    """`spreads`, for a view that can't do without them."""
    if (sigma := spreads(result)) is None:
        raise ValueError("this view needs steps with a sigma")
    return sigma


def typical_width(problem: Problem, sigma: Array) -> tuple[str, Array]:
    """One σ a frame, and its name. Unlike variables are averaged as shares of their ranges."""
    if uneven(problem):
        return "σ / range", (sigma / (problem.upper - problem.lower)).mean(axis=1)
    return "σ", sigma.mean(axis=1)


def best_points(result: Result) -> Array:
    """The best point so far, (frames, dim); NaN while there is none."""
    missing = np.full(result.problem.searched.dim, np.nan)
    frames = result.searched.history.frames
    return np.array([missing if f.best_x is None else f.best_x for f in frames])


def snapped(problem: Problem, rows: Array) -> Array:
    """Points of a searched box, each whole variable at the value that f was given."""
    return rows if problem.origin is None else problem.origin.snapped(rows)


def in_own_terms(problem: Problem, rows: Array) -> Array:
    """Points of a searched box, as the user's f gets them."""
    return rows if problem.origin is None else problem.origin.to_user(rows)


def uneven(problem: Problem) -> bool:
    """Whether the variables differ too much in size, place or kind to share one axis."""
    whole = problem.upper.max() - problem.lower.min()
    return problem.origin is not None or bool((problem.upper - problem.lower).min() < whole / 4)


def number(value: Any, digits: int = 3) -> str:
    """A number or a vector, for a caption. Of a long vector, only the first three."""
    if isinstance(value, float):
        return "?" if value != value else f"{value + 0:.{digits}g}".replace("-", "−")
    values = np.asarray(value, dtype=float).ravel().tolist()
    if len(values) == 1:
        return number(values[0], digits)
    shown = [number(v, digits) for v in values[: MOST_NUMBERS + 1]]
    return f"({', '.join(shown if len(shown) <= MOST_NUMBERS else [*shown[:3], '…'])})"


def _one_row_each(result: Result, name: str, several: Callable[[Array], bool]) -> Array:
    """A field as (frames, dim). A value of another shape is averaged, if it holds `several`."""
    dim = result.problem.searched.dim
    values = [np.asarray(getattr(frame.step, name)) for frame in result.history.frames]
    for i, value in enumerate(values):
        if value.shape != (dim,):
            values[i] = np.empty(dim)
            values[i][:] = value.mean(axis=0) if several(value) else value
    return np.array(values, dtype=float)
