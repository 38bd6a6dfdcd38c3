"""Run a student's generator so that it leaves evidence."""

import functools
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..core import Algorithm, Array, Fitness, Problem, Result, Rng, Step, Steps, optimize
from .blanks import filled
from .evidence import Run
from .exercise import Wrong, expect
from .guard import Endless

BUDGET = 1_000_000  # never reached: a trial ends after its generations


@dataclass(frozen=True)
class Trial:
    """One run of the student's generator. `success` judges it in the lab that shows a mistake."""

    problem: Problem
    generations: int
    settings: Mapping[str, Any] = field(default_factory=dict)
    seed: int = 0
    success: Callable[[Result], Any] | None = None


def lopsided(dim: int) -> Problem:
    """Rippled ground in up to 4 dimensions, with no symmetry and no ties to hide a mistake."""
    lower, upper = np.array([[-3, 2, -9, 0.5], [8, 9, -5, 3]])[:, :dim]
    lowest = lower + np.array([0.8, 0.27, 0.7, 0.15])[:dim] * (upper - lower)

    def f(x: Array) -> Array:
        away = x - lowest
        bowl = np.sqrt(1 + away**2) + 0.1 * away**3 / (1 + away**2)
        return np.sum(bowl - 0.4 * np.cos(3 * away) - 0.6, axis=1) - 1

    return Problem(
        f,
        np.column_stack([lower, upper]),
        vectorized=True,
        optimum=-1.0,
        optimum_x=lowest,
        tolerance=0.01,
        name="a lopsided valley",
    )


def cut_short() -> Problem:
    """A box that ends before the valley's floor, so that a free centre leaves it."""
    return Problem(lopsided(1).f, [(-3, 3)], vectorized=True, name="a slope that leaves the box")


def left_the_box(result: Result) -> bool:
    """The centre ends outside the box, where the valley's floor is."""
    return result.problem.outside(result.last.mean)


def record(algorithm: Algorithm, trial: Trial) -> tuple[Run, BaseException | None]:
    """What the algorithm did in this trial, and the error that ended it, if one did."""
    runs = [Run(trial.problem)]
    try:
        result = optimize(
            trial.problem,
            watched(algorithm, runs.append),
            BUDGET,
            trial.seed,
            generations=trial.generations,
            frames=2,
            **trial.settings,
        )
    except (Exception, SystemExit, Endless) as error:
        return runs[-1], error
    if result.interrupted:
        raise KeyboardInterrupt
    if result.nfev >= BUDGET:
        return runs[-1], Wrong("Your code calls `fitness` for ever. Is `yield` inside the loop?")
    return runs[-1], None


class _Witness:
    """Stands in for `fitness`, and notes each point that it is asked about."""

    def __init__(self, fitness: Fitness) -> None:
        self._fitness = fitness
        self.asked: list[Any] = []

    def __getattr__(self, name: str) -> Any:
        return getattr(self._fitness, name)

    def __call__(self, points: Any) -> Any:
        scores = self._fitness(points)
        copy = points if self.kind == "trees" else np.array(points, ndmin=1)
        self.asked.extend(copy if np.ndim(scores) else [copy])
        return scores


def watched(algorithm: Algorithm, report: Callable[[Run], None]) -> Algorithm:
    """The same algorithm. As a run starts, `report` gets the Run that its steps will fill."""

    @functools.wraps(algorithm)
    def generator(fitness: Fitness, rng: Rng, **settings: Any) -> Steps:
        run, witness = Run(fitness.problem), _Witness(fitness)
        report(run)
        steps = filled(algorithm(witness, rng, **settings))
        expect(
            isinstance(steps, Iterator),
            "Your function never yields. End each generation with `yield Step(...)`, not `return`.",
        )
        for step in steps:
            expect(
                isinstance(filled(step), Step),
                f"Yield a `Step(...)`, not this {type(step).__name__}.",
            )
            run.steps.append(Step(**{name: _copy(value) for name, value in vars(step).items()}))
            run.asked.append(witness.asked)
            witness.asked = []
            yield step

    return generator


def _copy(value: Any) -> Any:
    """Out of reach of later updates in place. Lists of numbers become arrays."""
    if not isinstance(value, np.ndarray | list | tuple):
        return value
    try:
        return np.array(value, dtype=float)
    except (TypeError, ValueError):
        return list(value)
