"""Exercises of lesson 16."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import Array, Fitness, Result, Rng, Step, Steps, TradeOff
from ..core.pareto import front
from ..operators.fronts import best_first, crowding, ranks
from ..problems.trade_offs import pen
from .build import Build, Trial
from .cases import Inputs, Slips, agree
from .evidence import Generation, Run
from .exercise import Exercise, Wrong, expect

CROWD = 200  # parents: enough to judge the tournaments of a single generation


class _Answers:
    @staticmethod
    def undominated(scores: Array) -> Any:
        no_worse = (scores[:, None] >= scores).all(axis=2)
        better = (scores[:, None] > scores).any(axis=2)
        return ~(no_worse & better).any(axis=0)

    @staticmethod
    def own_areas(front: Array, reference: Array) -> Array:
        widths = np.diff(front[:, 0], prepend=reference[0])
        heights = -np.diff(front[:, 1], append=reference[1])
        return widths * heights

    @staticmethod
    def my_nsga2(fitness: Fitness, rng: Rng, *, pop_size: int = 40, sigma: float = 0.03) -> Steps:
        def best_first(scores: Array) -> Array:  # the lesson's functions, in one
            no_worse = (scores[:, None] >= scores).all(axis=2)
            beats = np.logical_and(no_worse, (scores[:, None] > scores).any(axis=2))
            left, ordered = np.arange(len(scores)), []
            while len(left):
                beaten = beats[left][:, left].any(axis=0)
                members, left = left[~beaten], left[beaten]
                members = members[np.argsort(scores[members, 0])]
                line, distance = scores[members], np.full(len(members), np.inf)
                span = np.abs(line[-1] - line[0]) + 1e-12
                distance[1:-1] = (np.abs(line[2:] - line[:-2]) / span).sum(axis=1)
                ordered.append(members[np.argsort(-distance)])
            return np.concatenate(ordered)

        pool = rng.uniform(fitness.lower, fitness.upper, (pop_size, fitness.dim))
        scores = fitness(pool)
        best = best_first(scores)
        yield Step(pool, selected=pool[best])
        while True:
            parents, parent_scores = pool[best], scores[best]
            mothers = parents[rng.integers(pop_size, size=(pop_size, 2)).min(axis=1)]
            fathers = parents[rng.integers(pop_size, size=(pop_size, 2)).min(axis=1)]
            shares = rng.uniform(-0.25, 1.25, (pop_size, 1))
            children = rng.normal(mothers + shares * (fathers - mothers), sigma * fitness.width)
            children = np.clip(children, fitness.lower, fitness.upper)
            pool = np.vstack([parents, children])
            scores = np.vstack([parent_scores, fitness(children)])
            best = best_first(scores)[:pop_size]
            yield Step(children, selected=pool[best], mothers=mothers, fathers=fathers)


def _check_undominated(answer: Callable[..., Any]) -> None:
    def unbeaten(beats: Callable[[Array, Array], Any]) -> Callable[[Array], Any]:
        return lambda scores: [not any(beats(a, b) for a in scores) for b in scores]

    slips: Slips = {
        "You mark the dominated rows. Mark the others.": lambda s: ~_Answers.undominated(s),
        "Higher is better, in both columns. Or did you swap who dominates whom?": (
            lambda s: _Answers.undominated(-s)
        ),
        "To dominate, it is enough to be better in one score and equal in the other.": unbeaten(
            lambda a, b: (a > b).all()
        ),
        "Every row is as good as itself. To dominate, it must also be better somewhere.": unbeaten(
            lambda a, b: (a >= b).all()
        ),
        "Two equal rows do not dominate each other.": (
            lambda s: (s[:, None] >= s).all(axis=2).sum(axis=0) == 1
        ),
        "A row can be best in neither column, and still be undominated.": (
            lambda s: (s == s.max(axis=0)).any(axis=1)
        ),
    }
    agree(answer, _Answers.undominated, lambda given: (given.array(given.size(3), 2),), slips)


def _check_own_areas(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        count = given.size()
        first, second = np.sort(given.distinct(count + 1)), np.sort(given.distinct(count + 1))
        return np.column_stack([first[1:], second[:0:-1]]), np.array([first[0], second[0]])

    slips: Slips = {
        "That is each row's whole rectangle. Leave out what its neighbours cover.": (
            lambda front, reference: (front - reference).prod(axis=1)
        ),
        "That is each row's strip, down to the reference. The next row covers part of it.": (
            lambda front, ref: np.diff(front[:, 0], prepend=ref[0]) * (front[:, 1] - ref[1])
        ),
        "The reference is not always (0, 0).": lambda front, ref: _Answers.own_areas(
            front, 0 * ref
        ),
        "The second score falls from row to row, so mind the sign.": (
            lambda front, reference: -_Answers.own_areas(front, reference)
        ),
    }
    agree(answer, _Answers.own_areas, case, slips, what="the areas")


def _rules(run: Run, *, pop_size: int, sigma: float) -> None:
    problem, shape = run.problem, (pop_size, run.problem.dim)
    assert isinstance(problem, TradeOff)
    parents, families, places = np.empty((0, problem.dim)), [], []
    for now in run:
        children = now.read("samples", shape)
        now.expect(not problem.outside(children), "your samples leave the box. Clip them to it.")
        if now.number == 0:
            now.uniform("first samples", children, problem.lower, problem.upper)
        else:
            mothers, fathers = now.read("mothers", shape), now.read("fathers", shape)
            words = "your `mothers` and `fathers` are not all among the last selected points."
            rows = _rows_in(now, np.vstack([mothers, fathers]), parents, words)
            sorted_again = np.argsort(best_first(problem.signs * problem(parents)))
            places.append([rows, sorted_again[rows]])
            families.append([mothers, fathers, children])
        parents = _check_selection(now, problem, np.vstack([parents, children]), pop_size)
    if pop_size >= CROWD and places:
        expect(
            np.mean(places[0]) < 0.4 * pop_size,
            "Your first tournaments are won by chance. Sort the random start too, best first.",
        )
    if len(families) >= 40:  # enough to judge the draws
        # Crowding may be measured in the pool, or again among the parents: take the better fit.
        _check_tournaments(min(np.stack(places, axis=1), key=np.mean) / pop_size)
        box = (np.concatenate(families, axis=1) - problem.lower) / (problem.upper - problem.lower)
        _check_children(box[0], box[1], box[2], sigma)


def _rows_in(now: Generation, rows: Array, among: Array, otherwise: str) -> Array:
    """Where each of `rows` stands in `among`."""
    numbers = {row.tobytes(): number for number, row in enumerate(among)}
    now.expect(all(row.tobytes() in numbers for row in rows), otherwise)
    return np.array([numbers[row.tobytes()] for row in rows])


def _check_selection(now: Generation, problem: TradeOff, pool: Array, count: int) -> Array:
    """The selected points, truly best first. A tie may fall either way."""
    words = "your selected points are not all among the parents and their children."
    chosen = _rows_in(now, now.read("selected", (count, problem.dim)), pool, words)
    scores = problem.signs * problem(pool)
    rank, order = ranks(scores), best_first(scores)
    distance, right = crowding(scores, rank), order[:count]
    if chosen.min() >= count:
        hint = "You kept only children. The parents compete with them."
    elif chosen.max() < count:
        hint = "You kept only parents. Are the children in the pool?"
    else:
        hint = "Take the lowest ranks first. Do the scores belong to the same rows as the pool?"
    by_rank = np.array_equal(np.sort(rank[chosen]), rank[right])
    now.expect(by_rank, f"you dropped a point, and kept one from a worse front. {hint}")
    now.expect(
        np.allclose(np.sort(distance[chosen]), np.sort(distance[right])),
        "you kept the wrong points of the last front that fits. Keep the largest crowding "
        "distances, each measured within its own front, in shares of that front's range.",
    )
    return pool[order[np.isin(order, chosen)]]


def _check_tournaments(places: Array) -> None:
    """Each row has the places of the mothers and then the fathers, from 0 for the best to 1."""
    mothers, fathers = np.split(places, 2, axis=1)
    expect((mothers == fathers).mean() < 0.3, "Mother and father each need their own tournament.")
    for name, own in {"mothers": mothers, "fathers": fathers}.items():
        expect(
            own.mean() < 0.4,
            f"Your {name} are not good enough for winners of a tournament of two. Are the parents "
            "sorted, best first, and does the lower row number win?",
        )
        expect(own.mean() > 0.28, f"Your {name} are too good. A tournament has two entrants.")


def _check_children(mothers: Array, fathers: Array, children: Array, sigma: float) -> None:
    """The points are in shares of the box. Families that a wall may have clipped are left out."""
    gaps = fathers - mothers
    ends = np.array([mothers - 0.25 * gaps, fathers + 0.25 * gaps])
    clear = (np.abs(ends - 0.5) < 0.5 - 5 * sigma).all(axis=(0, 2)) & gaps.any(axis=1)
    clear &= (np.abs(children - 0.5) < 0.5 - 1e-9).all(axis=1)
    expect(clear.sum() > 300, "Your children keep to the walls. Is the noise as wide as asked?")
    gaps, moves = gaps[clear], (children - mothers)[clear]
    lengths = np.linalg.norm(gaps, axis=1)
    shares = (moves * gaps).sum(axis=1) / lengths**2
    aside = moves - shares[:, None] * gaps
    noise = np.sqrt((aside**2).sum(axis=1).mean() / (gaps.shape[1] - 1)) / sigma
    expect(
        0.85 < noise < 1.15,
        f"Your children lie {noise:.2f} times as far from the line through their parents as they "
        "should. Draw one share for each child, and add noise of `sigma * fitness.width`.",
    )
    _check_independence(aside / sigma)
    shares = shares[lengths > 500 * sigma]  # here the noise hardly blurs them
    if len(shares) > 1000 and not np.allclose([shares.min(), shares.max()], [-0.25, 1.25], 0, 0.03):
        raise Wrong(
            f"Your children lie from {shares.min():.2f} to {shares.max():.2f} of the way from "
            "mother to father. The share should be uniform, from -0.25 to 1.25."
        )
    if len(shares) > 1000:
        between = (np.abs(shares - 0.5) < 0.5).mean()
        expect(
            abs(between - 2 / 3) < 0.1,
            f"{between:.0%} of your children lie between their parents, and two thirds should. "
            "The share should be uniform, from -0.25 to 1.25.",
        )


def _check_independence(noise: Array) -> None:
    """Each row is a child's noise, in units of sigma, without its part along the parents' line."""
    with_next_child = (noise[1:] * noise[:-1]).mean()
    widest = np.linalg.eigvalsh(np.cov(noise.T))[-1]  # the variance in any one direction
    expect(
        with_next_child < 0.2 and widest < 1.7,
        "Your children share their noise. Draw a new number for each variable of each child.",
    )


def _two_bowls() -> TradeOff:
    """A lopsided box, and objectives of unlike size, of which one is maximised."""
    lower, upper = np.array([[-3, 2, -9, 0.5], [8, 9, -5, 3]])

    def f(x: Array) -> Array:
        unit = (x - lower) / (upper - lower)
        near, far = unit - [0.3, 0.7, 0.35, 0.3], unit - [0.7, 0.3, 0.6, 0.65]
        return np.column_stack([(near**2).sum(axis=1), 50 - 40 * (far**2).sum(axis=1)])

    return TradeOff(
        f,
        np.column_stack([lower, upper]),
        reference=(1, 10),
        aims=("min", "max"),
        vectorized=True,
        name="two bowls",
    )


def covers_the_front(result: Result) -> bool:
    """The last undominated pens have fences from under 10 m to over 80 m, with no gap of 20 m."""
    pairs = result.problem(result.last.selected)
    fences = pairs[front(pairs * [-1, 1]), 0]
    return bool(fences[0] < 10 and fences[-1] > 80 and np.diff(fences).max() < 20)


undominated = Exercise(
    _check_undominated,
    _Answers.undominated,
    clue="For each row, ask whether some row is `>=` in both columns, and `>` in at least one.",
    explanation="Entry `[i, j]` of each table compares row i with row j. So `any(axis=0)` asks "
    "whether anybody dominates row j.",
)
own_areas = Exercise(
    _check_own_areas,
    _Answers.own_areas,
    clue="Draw the staircase. A row's own part is a rectangle, from the previous row's first "
    "score and the next row's second score. At the ends, the reference stands in.",
    explanation="This is what the hypervolume loses if that row goes. The method SMS-EMOA uses "
    "it in place of the crowding distance.",
)
build = Build(
    _rules,
    _Answers.my_nsga2,
    clue="Keep the parents sorted with `best_first`. Then loop: hold tournaments, cross, mutate, "
    "clip, stack parents and children, and keep the first `pop_size` of `best_first`.",
    explanation="It is a plus strategy. Only `best_first` knows that there are two objectives.",
    trials=[
        Trial(_two_bowls(), 50, {"pop_size": 50, "sigma": 0.0001}),
        Trial(_two_bowls(), 2, {"pop_size": CROWD, "sigma": 0.01}, seed=2),
        Trial(_two_bowls(), 45, {"pop_size": 26, "sigma": 0.015}, seed=1),
    ],
    showcase=Trial(pen(), 100, {"pop_size": 40, "sigma": 0.03}),
    success=covers_the_front,
    sliders={"sigma": (0.0, 0.2), "pop_size": (10, 100)},
)
