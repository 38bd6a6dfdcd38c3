"""Exercises of lesson 15."""

from collections.abc import Callable
from functools import lru_cache
from itertools import combinations, permutations
from typing import Any

import numpy as np

from ..core import Array, Fitness, Result, Rng, Step, Steps
from ..operators.two_opt import reversals
from ..problems.routes import berlin52, travelling_salesman
from .build import Build, Trial
from .cases import Inputs, Slips, agree
from .evidence import Generation, Run
from .exercise import Exercise


class _Answers:
    @staticmethod
    def shared_edges(one: Array, other: Array) -> int:
        def edges(tour: Array) -> set[frozenset[int]]:
            return {frozenset([tour[k - 1], tour[k]]) for k in range(len(tour))}

        return len(edges(one) & edges(other))

    @staticmethod
    def saving(distances: Array, tour: Array, i: int, j: int) -> float:
        a, b = tour[i - 1], tour[i]
        c, d = tour[j], tour[(j + 1) % len(tour)]
        return distances[a, b] + distances[c, d] - distances[a, c] - distances[b, d]

    @staticmethod
    def cross(mother: Array, father: Array, i: int, j: int) -> Array:
        stretch = mother[i : j + 1]
        rest = father[~np.isin(father, stretch)]
        return np.concatenate([rest[:i], stretch, rest[i:]])

    @staticmethod
    def my_memetic(fitness: Fitness, rng: Rng, *, pop_size: int = 6) -> Steps:
        def reverse(tour: Array, i: int, j: int) -> Array:
            trial = tour.copy()
            trial[i : j + 1] = tour[i : j + 1][::-1]
            return trial

        def order_crossover(mother: Array, father: Array, i: int, j: int) -> Array:
            stretch = mother[i : j + 1]
            rest = father[~np.isin(father, stretch)]
            return np.concatenate([rest[:i], stretch, rest[i:]])

        def walk(fitness: Fitness, tour: Array) -> tuple[Array, float]:
            height, improved = fitness(tour), True
            while improved:
                improved = False
                for i in range(fitness.dim - 1):
                    neighbours = [reverse(tour, i, j) for j in range(i + 1, fitness.dim)]
                    heights = fitness(neighbours)
                    if heights.max() > height:
                        tour, height = neighbours[heights.argmax()], heights.max()
                        improved = True
            return tour, height

        population: list[Any] = []
        scores: list[float] = []
        while True:
            if len(population) < pop_size:
                child = rng.permutation(fitness.dim)
            else:
                mother, father = rng.choice(population, 2, replace=False)
                ends = np.sort(rng.choice(fitness.dim, 2, replace=False))
                child = order_crossover(mother, father, *ends)
            floor, score = walk(fitness, child)
            if score not in scores:
                population.append(floor)
                scores.append(score)
            if len(population) > pop_size:
                worst = np.argmin(scores)
                del population[worst], scores[worst]
            yield Step(child, floor=[floor], selected=population)


def _check_shared(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        count = given.size(5)
        return given.rng.permutation(count), given.rng.permutation(count)

    def counting(pair: Callable[..., Any], first: int) -> Callable[[Array, Array], int]:
        def edges(tour: Array) -> set[Any]:
            return {pair([tour[k - 1], tour[k]]) for k in range(first, len(tour))}

        return lambda one, other: len(edges(one) & edges(other))

    def as_lists(one: Array, other: Array) -> int:
        first, second = (
            set(map(frozenset, zip(tour, tour[1:] + tour[:1], strict=False)))
            for tour in (one, other)
        )
        return len(first & second)

    slips: Slips = {
        "The way home, from the last town to the first, is an edge too.": counting(frozenset, 1),
        "An edge is the same edge in both directions.": counting(tuple, 0),
        "Count the way home too, and count an edge in either direction.": counting(tuple, 1),
        "You count towns in the same place. Count pairs of towns that follow each other.": (
            lambda one, other: np.sum(one == other)
        ),
        "You count each edge twice.": lambda one, other: 2 * _Answers.shared_edges(one, other),
        "The tours are NumPy arrays, so `+` adds their numbers. Try `np.roll`.": as_lists,
    }
    agree(answer, _Answers.shared_edges, case, slips, what="the number of shared edges")


def _check_saving(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        count = given.size(5)
        one_way = np.triu(given.rng.integers(1, 100, (count, count)), 1)
        i = given.whole(0, count - 2)
        j = given.whole(i + 1, count - 1 - (i == 0))
        return one_way + one_way.T, given.rng.permutation(count), i, j

    right: Callable[..., float] = _Answers.saving
    slips: dict[str, Any] = {
        "The sign is wrong. A saving is the old length minus the new.": (
            lambda d, tour, i, j: -right(d, tour, i, j)
        ),
        "`i` and `j` are places. The towns are `tour[i]` and `tour[j]`.": (
            lambda distances, tour, i, j: right(distances, np.sort(tour), i, j)
        ),
        "The stretch includes place `j`.": lambda d, tour, i, j: right(d, tour, i, j - 1),
        "The stretch includes place `i`.": lambda d, tour, i, j: right(d, tour, i + 1, j),
        "Keep the sign: return a negative number if the tour gets longer.": (
            lambda *given: abs(right(*given))
        ),
        "If the tour gets longer, return a negative number, not 0.": (
            lambda *given: max(0, right(*given))
        ),
    }
    otherwise = "Only the two edges at the ends of the stretch change."
    agree(answer, right, case, slips, what="the saving", otherwise=otherwise, intact=True)


def _check_cross(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        count = given.size(5)
        i, j = sorted(given.rng.choice(count, 2, replace=False).tolist())
        return given.rng.permutation(count), given.rng.permutation(count), i, j

    def pasted(mother: Array, father: Array, i: int, j: int) -> Array:
        return np.concatenate([father[:i], mother[i : j + 1], father[j + 1 :]])

    def from_the_end(mother: Array, father: Array, i: int, j: int) -> Array:
        mother, father = np.roll(mother, -i), np.roll(father, -j - 1)
        return np.roll(right(mother, father, 0, j - i), i)

    right = _Answers.cross
    slips: Slips = {
        "Towns are repeated. Leave out of the father those that the stretch has.": pasted,
        "The stretch includes place `j`.": lambda m, f, i, j: right(m, f, i, j - 1),
        "The stretch comes from the mother.": lambda m, f, i, j: right(f, m, i, j),
        "The other towns should be in the father's order, not sorted.": (
            lambda m, f, i, j: right(m, np.sort(f), i, j)
        ),
        "Many books start after the stretch, as you do. Here, start from the left.": from_the_end,
        "The stretch should stay in its places, from `i` to `j`.": (
            lambda m, f, i, j: right(np.roll(m, -i), f, 0, j - i)
        ),
    }
    agree(answer, right, case, slips, what="the child", intact=True)


def _rules(run: Run, *, pop_size: int) -> None:
    members: list[tuple[int, ...]] = []
    starts = []
    luck: dict[Any, float] = {}
    for now in run:
        child, floor = _tour(now, "samples"), _tour(now, "floor")
        if len(members) < pop_size:
            fresh = child not in starts and child not in members
            now.expect(fresh, "your population is not full, so the child should be a random tour.")
            starts.append(child)
        else:
            _check_child(now, child, members)
            _check_habits(now, child, members, luck)
        _check_floor(now, child, floor)
        members = _check_survivors(now, members, floor, pop_size)


def _tour(now: Generation, field: str) -> tuple[int, ...]:
    towns = now.read(field, (now.run.problem.dim,))
    is_tour = (np.sort(towns) == np.arange(len(towns))).all()
    now.expect(is_tour, f"your `{field}` is not a tour. It should hold each town once.")
    return tuple(towns.astype(int).tolist())


@lru_cache(maxsize=256)
def _children(mother: tuple[int, ...], father: tuple[int, ...]) -> list[tuple[int, ...]]:
    """The child for each stretch, also of a single town."""
    found = []
    for i, j in zip(*np.triu_indices(len(mother)), strict=True):
        stretch = mother[i : j + 1]
        rest = tuple(town for town in father if town not in stretch)
        found.append(rest[:i] + stretch + rest[i:])
    return found


def _check_child(now: Generation, child: tuple[int, ...], members: list[tuple[int, ...]]) -> None:
    possible = [one for parents in permutations(members, 2) for one in _children(*parents)]
    now.expect(
        child in possible,
        "your child is not an order crossover of two members. Once the population is full, "
        "cross two of them, and yield the child as it was before its walk.",
    )
    copies = sum(map(possible.count, members)) / len(possible)
    name = "children that only copy a member (are the two parents different, and is i < j?)"
    now.coins(name, child in members, copies)


def _check_habits(
    now: Generation, child: tuple[int, ...], members: list[tuple[int, ...]], luck: dict[Any, float]
) -> None:
    """A habit, such as always one parent, explains every child. `luck` is each streak's chance."""
    ranked, ranks = sorted(members, key=now.run.problem), range(len(members))
    pairs, numbers = list(permutations(ranks, 2)), {child: 0}
    broods = [_children(ranked[a], ranked[b]) for a, b in pairs]
    # A number for each possible child: a row for each pair of parents, a column for each stretch.
    table = np.array([[numbers.setdefault(one, len(numbers)) for one in row] for row in broods])

    def streak(habit: Any, children: Array) -> float:
        share = np.isin(table, children).mean()
        luck[habit] = luck.get(habit, 1) * share if 0 in children else 1
        return luck[habit]

    for group in [*combinations(ranks, 2), *combinations(ranks, 1)]:
        now.expect(
            streak(group, table[[set(group) <= set(pair) for pair in pairs]]) > 1e-6,
            "your children keep having the same parent. Choose both parents at random, "
            "whatever their scores.",
        )
    for end, places in zip("ij", np.triu_indices(len(child)), strict=True):
        for place in range(len(child)):
            now.expect(
                streak((end, place), table[:, places == place]) > 1e-10,
                "your children keep being cut at the same place. Draw `i` and `j` for each child.",
            )


def _check_floor(now: Generation, child: tuple[int, ...], floor: tuple[int, ...]) -> None:
    length, tour = now.run.problem, np.array(floor)
    nearby = np.concatenate([reversals(tour, i) for i in range(len(tour) - 1)])
    now.expect(
        length(nearby).min() >= length(tour),
        "a reversal would still shorten your `floor`. Walk until none does.",
    )
    looked_at = any(tuple(asked.tolist()) == child for asked in now.asked)
    now.expect(
        looked_at and length(tour) <= length(child), "your walk does not start from the child."
    )


def _check_survivors(
    now: Generation, members: list[tuple[int, ...]], floor: tuple[int, ...], pop_size: int
) -> list[tuple[int, ...]]:
    length = now.run.problem
    now.expect(now.step.selected is not None, "your `Step` has no `selected`. Yield that too.")
    count = len(np.atleast_2d(now.step.selected)) if np.size(now.step.selected) else 0
    now.expect(count, "your population is empty. Select first, and yield afterwards.")
    yours = list(map(tuple, now.read("selected", (count, length.dim)).astype(int).tolist()))
    pool = {tour: length(tour) for tour in [*members, floor]}
    now.expect(
        set(yours) <= set(pool),
        "your population has a tour that is neither an old member nor the new floor. "
        "It is the floor that joins, not the child.",
    )
    lengths = sorted(pool[tour] for tour in yours)
    now.expect(
        len(set(lengths)) == count,
        "two members have the same length. Let a floor join only if its score is new.",
    )
    due = sorted(set(pool.values()))[:pop_size]
    now.expect(
        lengths == due,
        f"your members have the lengths {list(map(round, lengths))}. They should be "
        f"{list(map(round, due))}: keep the `pop_size` shortest, which have the highest scores.",
    )
    return yours


def within_two_percent(result: Result) -> bool:
    """The best tour is at most 2% longer than the optimum."""
    optimum = result.problem.optimum
    return optimum is not None and result.fun <= 1.02 * optimum


def _towns(count: int, seed: int) -> Any:
    return travelling_salesman(count, seed, rounded=True)


build = Build(
    _rules,
    _Answers.my_memetic,
    clue="Keep two lists, `population` and `scores`. Loop: make a child, walk it, let the floor "
    "join if its score is new, remove the worst if there are too many, and yield.",
    explanation="The first three functions are the lesson's, which you may simply call. The "
    "population starts empty, and random tours fill it, so one loop does everything.",
    trials=[
        Trial(_towns(18, 1), 10, {"pop_size": 3}),
        Trial(_towns(12, 0), 90, {"pop_size": 2}, seed=1),
        Trial(_towns(20, 7), 35, {"pop_size": 4}, seed=2),
    ],
    showcase=Trial(berlin52(), 60, {"pop_size": 6}),
    success=within_two_percent,
    sliders={"pop_size": (2, 12)},
)
shared_edges = Exercise(
    _check_shared,
    _Answers.shared_edges,
    clue="Make a set of edges for each tour. `frozenset([a, b])` equals `frozenset([b, a])`.",
    explanation="For `k = 0`, `tour[k - 1]` is the last town, so the way home is included.",
)
saving = Exercise(
    _check_saving,
    _Answers.saving,
    clue="Name the towns at places `i - 1`, `i`, `j` and `j + 1`. After the last place comes 0.",
    explanation="Four distances are enough, however many towns there are. This is why programs "
    "for tours can try reversals far faster than our walker does.",
)
cross = Exercise(
    _check_cross,
    _Answers.cross,
    clue="`np.isin(father, stretch)` marks the towns that the stretch already has.",
    explanation="Each town is either in the stretch or in the rest, so it appears exactly once.",
)
