"""Exercises of lesson 11."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import Array, Fitness, Result, Rng, Step, Steps
from ..problems import ellipsoid, rotated, shifted
from .build import Build, Trial, lopsided
from .cases import Inputs, Slips, agree, refuse
from .cma_es_rules import rules
from .draws import ERRORS, flaw_in_noise
from .exercise import Exercise, Wrong, expect, numbers, shown
from .trials import cut_short, left_the_box


class _Answers:
    @staticmethod
    def draw(mu: Array, C: Array, count: int, rng: Rng) -> Array:
        return mu + rng.standard_normal((count, len(mu))) @ np.linalg.cholesky(C).T

    @staticmethod
    def learn_shape(C: Array, steps: Array, weights: Array, c: float) -> Array:
        shape = sum(w * np.outer(y, y) for w, y in zip(weights, steps, strict=True))
        return (1 - c) * C + c * shape

    @staticmethod
    def straightness(moves: Array) -> float:
        return (moves.sum(axis=0) ** 2).sum() / (moves**2).sum()

    @staticmethod
    def extend_path(path: Array, selected_z: Array, fade: float) -> Array:
        gain = np.sqrt(fade * (2 - fade) * len(selected_z))
        return (1 - fade) * path + gain * selected_z.mean(axis=0)

    @staticmethod
    def my_cma_es(
        fitness: Fitness,
        rng: Rng,
        *,
        pop_size: int = 20,
        k: int = 5,
        sigma: float = 1.0,
        fade: float = 0.3,
        c_steps: float = 0.1,
        c_path: float = 0.02,
    ) -> Steps:
        n = fitness.dim
        mu, C = fitness.centre, np.eye(n)
        path_z, path_y = np.zeros(n), np.zeros(n)
        gain = np.sqrt(fade * (2 - fade) * k)
        while True:
            z = rng.standard_normal((pop_size, n))
            y = z @ np.linalg.cholesky(C).T
            samples = mu + sigma * y
            best = np.argsort(-fitness(samples))[:k]
            yield Step(samples, mean=mu, cov=sigma**2 * C)
            mu = mu + sigma * y[best].mean(axis=0)
            path_z = (1 - fade) * path_z + gain * z[best].mean(axis=0)
            path_y = (1 - fade) * path_y + gain * y[best].mean(axis=0)
            from_steps = y[best].T @ y[best] / k
            from_path = np.outer(path_y, path_y)
            C = (1 - c_steps - c_path) * C + c_steps * from_steps + c_path * from_path
            sigma = sigma * np.exp(fade * (np.linalg.norm(path_z) / np.sqrt(n) - 1))


def _covariance(given: Inputs, dim: int) -> Array:
    tilt = given.rng.integers(-2, 3, (dim, dim)) + 2 * np.tri(dim)
    return tilt @ tilt.T + np.eye(dim)


def _check_draw(answer: Callable[..., Any]) -> None:
    def flaw(points: Array, C: Array) -> Any:
        return flaw_in_noise([points @ np.linalg.inv(np.linalg.cholesky(C)).T], "normal")

    for index, (dim, count) in enumerate(((2, 150), (3, 120), (5, 80), (1, 9), (3, 1))):
        given = Inputs(index)
        mu, C = given.distinct(dim), _covariance(given, dim)
        calls = (answer(mu.copy(), C.copy(), count, given.rng) for _ in range(50))
        got = np.vstack([numbers(points, (count, dim), "the points") for points in calls])
        if not (found := flaw(got - mu, C)):
            continue
        spread = np.maximum(got.std(axis=0), np.sqrt(np.diag(C)))
        off_centre = np.abs(got.mean(axis=0) - mu) > ERRORS * spread / np.sqrt(len(got))
        expect(not off_centre.any(), "Your cloud is not centred on `mu`.")
        measured = np.cov(got.T)
        if np.allclose(measured, C, atol=0.08 * np.sqrt(np.outer(np.diag(C), np.diag(C)))):
            refuse("Your points", found)
        root = np.linalg.cholesky(C)
        slips = {
            "Multiplying by `C` itself gives covariance C². You need a square root of it.": C @ C,
            "Your cloud isn't tilted: the variables don't move together.": np.diag(np.diag(C)),
            "With one point a row, the root needs a transpose.": root.T @ root,
        }
        causes = (cause for cause, other in slips.items() if not flaw(got - mu, other))
        cause = next(causes, "If your steps are `z @ A.T`, is `A @ A.T` equal to `C`?")
        raise Wrong(f"I asked for covariance {shown(C)} and measured {shown(measured, 2)}. {cause}")


def _check_shape(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        dim, count = given.size(), given.size()
        weights = np.sort(1 + given.rng.multinomial(20 - count, np.ones(count) / count))[::-1] / 20
        return _covariance(given, dim), given.array(count, dim), weights, given.number(0.02, 0.9)

    right = _Answers.learn_shape
    slips: Slips = {
        "All steps count alike. Use the weights.": (
            lambda C, steps, w, c: right(C, steps, np.ones(len(w)) / len(w), c)
        ),
        "You measure from the steps' own average. They are already from the old centre.": (
            lambda C, steps, w, c: right(C, steps - w @ steps, w, c)
        ),
        "The weights already add up to 1. Don't divide by the number of steps.": (
            lambda C, steps, w, c: right(C, steps, w / len(w), c)
        ),
        "You average the steps first. Make each step's table, and then average the tables.": (
            lambda C, steps, w, c: right(C, (w @ steps)[None], np.ones(1), c)
        ),
        "`c` is the weight of the new shape.": lambda C, steps, w, c: right(C, steps, w, 1 - c),
    }
    agree(answer, right, case, slips, what="the new matrix")


def _check_straightness(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Array]:
        moves = given.array(given.size(), given.size())
        return (moves if moves.any() else moves + 1,)

    right = _Answers.straightness
    slips: Slips = {
        "Use the squared lengths, without a root.": lambda moves: np.sqrt(right(moves)),
        "You add up the variables too. Add the rows, with `axis=0`.": (
            lambda moves: moves.sum() ** 2 / (moves**2).sum()
        ),
        "Each move is a row: add them with `axis=0`.": lambda moves: right(moves.T),
    }
    agree(answer, right, case, slips, what="the ratio")


def _check_path(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        dim = given.size()
        return given.array(dim), given.array(given.size(), dim), given.number(0.02, 0.9)

    right = _Answers.extend_path
    slips: Slips = {
        "You blend the path and the move. The move's factor is the gain, not `fade`.": (
            lambda path, z, c: (1 - c) * path + c * z.mean(axis=0)
        ),
        "The gain needs `k`, the number of selected steps, under its root.": (
            lambda path, z, c: (1 - c) * path + np.sqrt(c * (2 - c)) * z.mean(axis=0)
        ),
        "You average over the variables too. Average the rows, with `axis=0`.": (
            lambda path, z, c: right(path, np.full(z.shape, z.mean()), c)
        ),
        "The gain needs its square root.": (
            lambda path, z, c: (1 - c) * path + c * (2 - c) * z.sum(axis=0)
        ),
        "Your path never forgets. Multiply the old path by `1 - fade`.": (
            lambda path, z, c: right(path, z, c) + c * path
        ),
        "`fade` is the share that is forgotten, not kept.": lambda path, z, c: (
            right(path, z, c) + (2 * c - 1) * path
        ),
        "The move is the average of the steps, not their sum.": (
            lambda path, z, c: right(path, len(z) * z, c)
        ),
    }
    agree(answer, right, case, slips, what="the new path")


def arrived(result: Result) -> bool:
    """The best value is within 0.0001 of the lowest."""
    return bool(result.fun - (result.problem.optimum or 0) < 1e-4)


def _settings(*values: float) -> dict[str, Any]:
    return dict(zip(("pop_size", "k", "sigma", "fade", "c_steps", "c_path"), values, strict=True))


build = Build(
    rules,
    _Answers.my_cma_es,
    clue="Draw `z`, stretch it into `y`, rank, and yield. Then move `mu`, extend both paths, "
    "update `C`, and last of all change `sigma`.",
    explanation="`path_z` adds up round steps, so its length can be compared with chance. "
    "`path_y` adds up real steps, so it has the direction in which to stretch `C`.",
    trials=[
        Trial(lopsided(1), 12, _settings(30, 7, 1.6, 0.4, 0.25, 0.1), success=arrived),
        Trial(lopsided(2), 25, _settings(60, 11, 0.7, 0.2, 0.35, 0.05), seed=1, success=arrived),
        Trial(cut_short(), 8, _settings(30, 6, 1.5, 0.35, 0.2, 0.1), seed=3, success=left_the_box),
        Trial(lopsided(3), 40, _settings(14, 3, 1.3, 0.45, 0.15, 0.08), seed=2, success=arrived),
    ],
    showcase=Trial(rotated(shifted(ellipsoid(2, 1000))), 80, _settings(20, 5, 1.0, 0.3, 0.1, 0.02)),
    success=arrived,
    sliders={"sigma": (0.1, 3.0), "fade": (0.1, 0.6), "c_steps": (0.0, 0.4), "c_path": (0.0, 0.1)},
)
extend_path = Exercise(
    _check_path,
    _Answers.extend_path,
    clue="The move is `selected_z.mean(axis=0)`, and k is `len(selected_z)`.",
    explanation="With this gain, a path of random moves has an average squared length of n, "
    "whatever `fade` and k are.",
)
draw = Exercise(
    _check_draw,
    _Answers.draw,
    clue="`A = np.linalg.cholesky(C)` turns a round point z into `A @ z`; for rows, `z @ A.T`.",
    explanation="Any A with `A @ A.T` equal to C will do. `rng.multivariate_normal` finds one too.",
)
learn_shape = Exercise(
    _check_shape,
    _Answers.learn_shape,
    clue="`np.outer(y, y)` is the matrix y yᵀ. Add those up with their weights.",
    explanation="Each y yᵀ stretches the bell along one selected step, and no other way.",
)
straightness = Exercise(
    _check_straightness,
    _Answers.straightness,
    clue="On top, add the rows first and then square. Below, square first and then add.",
    explanation="Above 1, one long step would have done the work of several: lengthen them. "
    "Below 1 they undo each other: shorten them. That is how CMA-ES sets σ.",
)
