from functools import cache
from itertools import combinations, permutations
from math import comb, factorial
from unittest import mock

import numpy as np
import pytest
import quick_tours as quick
from course import assert_checks, cells, execute, of_lesson, run, worked
from quick_tours import BERLIN, gap

from course_lib import Problem, Step, algorithms, optimize, problems
from course_lib.exercises import routes as exercises
from course_lib.operators.permutations import MOVES, order_crossover
from course_lib.views.scenes import tours
from course_lib.views.scenes.tour_by_hand import tour_by_hand

pytestmark = of_lesson("15")


@pytest.fixture
def lesson():
    return run("15")


def plain(old="", new=""):
    """The lesson's `memetic`, from the cells in plain view, with one piece of it changed."""
    names = {"np": np, "Step": Step}
    for name in ("reverse", "order_crossover", "walk", "memetic"):
        (source,) = (cell.source for cell in cells("15", "code") if f"def {name}(" in cell.source)
        if name == "memetic":
            assert old in source
            source = source.replace(old, new)
        execute(source.split("\nprint(")[0], names, f"lesson 15, {name}")
    return names["memetic"]


@cache
def walks():
    """The floors of 400 random tours, and what each cost."""
    rng = np.random.default_rng(0)
    floors, costs = zip(*(quick.walk(rng.permutation(52)) for _ in range(400)), strict=True)
    return np.array(floors), np.array(costs)


def climbed(problem, tweak, steps, runs=20):
    """Where each of many hill climbers stands."""
    rng = np.random.default_rng(0)
    x = rng.permuted(np.tile(np.arange(problem.dim), (runs, 1)), axis=1)
    for _ in range(steps):
        trial = MOVES[tweak](rng, x)
        x = np.where((problem.f(trial) < problem.f(x))[:, None], trial, x)
    return x


def crossings(towns, tour):
    """The stretches whose two end edges cross."""

    def side(p, q, r):
        return (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])

    ring = tours.loop(towns, tour).tolist()
    ends = (
        (i, j, *ring[i : i + 2], *ring[j : j + 2]) for i, j in combinations(range(len(tour)), 2)
    )
    return [
        (i + 1, j)
        for i, j, a, b, c, d in ends
        if side(a, b, c) * side(a, b, d) < 0 and side(c, d, a) * side(c, d, b) < 0
    ]


# The problems


def test_the_published_tour_has_the_published_length_and_none_is_shorter(lesson):
    assert (BERLIN.optimum_x[:5] + 1).tolist() == [1, 49, 32, 45, 19]
    assert BERLIN(BERLIN.optimum_x) == BERLIN.optimum == quick.shortest(quick.DISTANCES) == 7542
    assert lesson.twenty.optimum == quick.shortest(lesson.twenty.f.distances)
    assert f"{factorial(51) / 2:.0e}" == "8e+65"


def test_towns_of_ones_own():
    square = problems.travelling_salesman([(0, 0), (1, 0), (1, 1), (0, 1)])
    assert square([[0, 1, 2, 3], [0, 2, 1, 3]]) == pytest.approx([4, 2 + 2 * 2**0.5])
    assert problems.travelling_salesman([(0, 0), (2.5, 0), (0, 0)], rounded=True)([0, 1, 2]) == 6
    for bad in (2, 4.5, [(0, 0), (1, 1)], [1, 2, 3], np.ones((4, 3)), [(0, np.nan)] * 3):
        with pytest.raises(ValueError, match="towns"):
            problems.travelling_salesman(bad)
    with pytest.raises(ValueError, match="travelling_salesman"):
        tour_by_hand(problems.sphere())


def test_a_tour_by_hand(lesson):
    game, towns = tour_by_hand(lesson.twenty), lesson.twenty.f.towns
    for town in (3, 8, 8, 5):  # a second click on a town adds nothing
        game.set(town=towns[town] + 5)
    assert game.state["route"] == [3, 8, 5]
    for left in ([3, 8], [3], [], []):
        game.set(**game.presets["Undo"])
        assert game.state["route"] == left
    for town in [*range(20), 0]:
        game.set(town=towns[town])
    assert f"length is {lesson.twenty(np.arange(20)):,.0f}" in game.scene.captions[0]
    game.set(**game.opening)
    assert game.state["route"] == []
    assert "click" not in game.scene.captions[0] + game.scene.alt  # the book can't answer one


# The method


def test_the_plain_form_and_the_librarys_keep_the_same_rules():
    def generations(fitness, rng, *, pop_size):
        steps = algorithms.memetic_tours(fitness, rng, pop_size=pop_size, trace=False)
        return (step for step in steps if step.phase == "select")

    assert exercises.build.check(plain())
    assert exercises.build.check(generations)


def test_all_three_walkers_reach_the_same_floor_at_the_same_cost(lesson):
    for seed in range(3):
        floor, cost = quick.walk(np.random.default_rng(seed).permutation(52))
        ours = optimize(BERLIN, plain(), 50_000, seed, generations=1)
        theirs = optimize(BERLIN, lesson.one_walk, 50_000, seed)
        assert ours.nfev == theirs.nfev == cost
        assert ours.x.tolist() == theirs.x.tolist() == floor.tolist()


def test_the_quick_memetic_ends_where_the_librarys_does_when_a_walk_is_cut_short():
    for budget in (5000, 13_000):
        theirs = optimize(BERLIN, algorithms.memetic_tours, budget, 0)
        assert quick.memetic(0, budget).fun == theirs.fun


def test_the_librarys_crossover_is_the_lessons(lesson):
    rng = np.random.default_rng(0)
    parents = np.array([lesson.mother, lesson.father])
    ours = {tuple(lesson.order_crossover(*parents, *ends)) for ends in combinations(range(8), 2)}
    assert {tuple(order_crossover(rng, parents)[0]) for _ in range(400)} == ours
    assert all(sorted(child) == list(range(8)) for child in ours)


def test_every_length_is_counted_and_rounding_lets_no_copy_in():
    problem, seen = problems.travelling_salesman(12), []
    counted = problem.replace(f=lambda rows: seen.append(len(rows)) or problem.f(rows))
    result = optimize(counted, algorithms.memetic_tours, 6001, 0, trace=False)
    assert sum(seen) == result.nfev == 6001
    *_, last = (frame.step for frame in result.history.frames if frame.step.phase == "select")
    assert len({frozenset(tours.edges(tour)) for tour in last.selected}) == len(last.selected)


def test_the_median_of_30_runs_is_within_two_percent_and_restarts_are_not(lesson):
    runs = [quick.memetic(seed) for seed in range(30)]
    assert np.median([gap(result.fun) for result in runs]) <= 2
    assert runs[3].fun == lesson.labs["The memetic algorithm"].result.fun == 7542
    assert np.median([np.sum(r.history.series("phase") == "select") for r in runs]) // 10 == 5
    floors, costs = walks()
    one_walk, restarts = np.mean(gap(BERLIN(floors)) <= 2), 300_000 / costs.mean()
    assert 1 - (1 - one_walk) ** restarts < 0.5


# The claims


def test_a_walk_from_a_random_tour(lesson):
    floors, costs = walks()
    assert np.median(gap(BERLIN(floors))) == pytest.approx(9, abs=0.7)
    assert costs.mean() == pytest.approx(8000, rel=0.05)
    shown = lesson.labs["A tour untangles"].result
    assert gap(shown.fun) == pytest.approx(9, abs=1) and not crossings(BERLIN.f.towns, shown.x)


def test_the_edges_that_each_tweak_changes(lesson):
    tour = np.random.default_rng(0).permutation(11)
    for i, j in combinations(range(11), 2):
        swapped, turned = (
            len(tours.edges(tweak(tour, i, j)) - tours.edges(tour))
            for tweak in (lesson.swap, lesson.reverse)
        )
        assert swapped == (4 if min(j - i, 11 - j + i) > 2 else 2)
        assert turned == (2 if j - i < 9 else 0)


def test_the_cost_of_a_random_tweak(lesson):
    assert lesson.predicted_change(0, 1) == pytest.approx(575, abs=0.5)
    for tweak, k in {"swap": 4, "reverse": 2}.items():
        for tour in lesson.stages:
            trials = [getattr(lesson, tweak)(tour, *ends) for ends in combinations(range(52), 2)]
            changes = BERLIN(trials) - BERLIN(tour)
            due = lesson.predicted_change(BERLIN(tour), k)
            assert changes.mean() == pytest.approx(due, abs=35 * k)
            luck = 4 * changes.std() / 2000**0.5
            assert lesson.measured_change(tour, tweak) == pytest.approx(changes.mean(), abs=luck)


def test_three_edges_come_between_and_swaps_leave_crossings():
    swapped, inserted = (climbed(BERLIN, tweak, 10_000) for tweak in ("swap", "insert"))
    assert np.median(gap(BERLIN(swapped))) == pytest.approx(40, abs=7)
    assert np.median(gap(BERLIN(inserted))) == pytest.approx(20, abs=5)
    assert np.median([len(crossings(BERLIN.f.towns, tour)) for tour in swapped]) >= 3


def test_swaps_win_where_places_matter():
    places = Problem(lambda x: np.abs(x - np.arange(52)).sum(axis=1), permutation=52)
    swapped, turned = (places.f(climbed(places, tweak, 2000)) for tweak in ("swap", "reverse"))
    assert swapped.max() < turned.min()


def test_reversing_a_crossing_shortens_the_tour(lesson):
    problem, tour = problems.travelling_salesman(40), np.arange(40)
    found = crossings(problem.f.towns, tour)
    assert len(found) > 100
    assert all(problem(lesson.reverse(tour, i, j)) < problem(tour) for i, j in found)
    assert not crossings(problem.f.towns, optimize(problem, lesson.one_walk, 50_000, 0).x)


@pytest.mark.parametrize(
    ("tweak", "budget", "temperature", "median"),
    [
        ("swap", 10_000, 100, 30),
        ("reverse", 10_000, 0, 9),
        ("swap", 20_000, 0, 38),
        ("swap", 20_000, 100, 25),
        ("reverse", 20_000, 0, 10),
        ("reverse", 20_000, 100, 5),
        ("reverse", 20_000, 1000, 50),
    ],
)
def test_the_race_and_the_table_of_neighbourhoods(tweak, budget, temperature, median):
    ends = [quick.anneal(seed, tweak, budget, temperature) for seed in range(25)]
    assert np.median(gap(ends)) == pytest.approx(median, rel=0.15, abs=2)


def test_with_the_full_budget_annealing_comes_within_two_percent_too():
    ends = [quick.anneal(seed, "reverse", 300_000, 100, enough=7692) for seed in range(10)]
    assert np.mean(gap(ends) <= 2) >= 0.8


def test_the_chance_of_a_valid_child(lesson):
    for cut in range(1, 6):
        valid = [len({*range(cut), *father[cut:]}) == 6 for father in permutations(range(6))]
        assert sum(valid) * comb(6, cut) == len(valid)
    assert np.mean([1 / comb(20, cut) for cut in range(1, 20)]) == pytest.approx(0.006, abs=1e-4)
    assert lesson.share_valid(10, 3) == pytest.approx(1 / comb(10, 3), rel=0.25)


def children_of(parents, count):
    rng = np.random.default_rng(1)
    couples = np.array([rng.choice(parents, 2, replace=False) for _ in range(count)])
    return couples, np.array([order_crossover(rng, couple)[0] for couple in couples])


def test_a_child_is_longer_than_its_parents_for_its_four_new_edges():
    couples, children = children_of(walks()[0], 300)
    assert np.mean(BERLIN(children) < BERLIN.f(couples).min(axis=1)) < 0.02
    assert np.median(BERLIN(children) / BERLIN.f(couples).mean(1)) == pytest.approx(1.16, abs=0.03)
    new = [
        tours.edges(child) - tours.edges(mother) - tours.edges(father)
        for (mother, father), child in zip(couples, children, strict=True)
    ]
    assert np.mean(list(map(len, new))) == pytest.approx(4, abs=0.5)


def test_a_childs_floor_resembles_its_parents_and_is_cheaper():
    floors, costs = walks()
    parents = floors[np.argsort(BERLIN(floors), kind="stable")[:40]]
    reached, spent = zip(*map(quick.walk, children_of(parents, 150)[1]), strict=True)
    assert np.median(gap(BERLIN(parents))) == pytest.approx(3.6, abs=0.7)
    assert np.median(gap(BERLIN(reached))) == pytest.approx(4.3, abs=1)
    assert np.mean(spent) / costs.mean() == pytest.approx(0.6, abs=0.07)


def test_the_worked_investigation_finds_what_it_says():
    def walk(fitness, tour):
        floor, cost = quick.walk(tour)
        fitness.nfev += cost - 1
        return floor, fitness(floor)

    share = worked("15").share_within_two_percent
    with mock.patch.dict(share.__globals__, walk=walk):
        assert share(3, runs=20) >= 0.75 and share(100, runs=15) <= 0.5


# The exercises


def test_shared_edges():
    def after(tour):
        return np.roll(tour, -1)[np.argsort(tour)]

    def joined(tour):
        return set(map(frozenset, zip(tour, tour[1:] + tour[:1], strict=False)))

    assert_checks(
        exercises.shared_edges,
        lambda a, b: np.sum((after(a) == after(b)) | (after(a) == after(b[::-1]))),
        [
            (lambda a, b: np.sum(after(a) == after(b)), "both directions"),
            (lambda a, b: np.sum(a == b), "same place"),
            (lambda a, b: 2 * len(tours.edges(a) & tours.edges(b)), "twice"),
            (lambda a, b: len(joined(a) & joined(b)), "NumPy arrays"),
        ],
    )


def test_saving(lesson):
    def by_length(d, tour, i, j):
        trial = lesson.reverse(tour, i, j)
        return d[tour, np.roll(tour, 1)].sum() - d[trial, np.roll(trial, 1)].sum()

    assert_checks(
        exercises.saving,
        by_length,
        [
            (lambda *given: -by_length(*given), "sign"),
            (lambda d, tour, i, j: by_length(d, np.arange(len(d)), i, j), "are places"),
            (lambda d, tour, i, j: by_length(d, tour, i + 1, j), "includes place `i`"),
            (lambda *given: abs(by_length(*given)), "Keep the sign"),
            (lambda *given: max(0, by_length(*given)), "not 0"),
        ],
    )


def test_cross():
    def with_lists(mother, father, i, j):
        child = [town for town in father if town not in mother[i : j + 1]]
        child[i:i] = mother[i : j + 1]
        return child

    def as_in_books(mother, father, i, j):
        rest = [town for town in np.roll(father, -j - 1) if town not in mother[i : j + 1]]
        return np.roll([*mother[i : j + 1], *rest], i)

    assert_checks(
        exercises.cross,
        with_lists,
        [
            (lambda m, f, i, j: with_lists(m, f, i, j - 1), "includes place"),
            (lambda m, f, i, j: np.r_[f[:i], m[i : j + 1], f[j + 1 :]], "repeated"),
            (as_in_books, "from the left"),
        ],
    )


def test_build():
    assert_checks(
        exercises.build,
        plain("floor=[floor], selected=population", "floor=floor, selected=population[::-1]"),
        [
            (plain("append(floor)", "append(child)"), "the floor that joins"),
            (plain("argmin", "argmax"), "highest scores"),
            (plain("score not in scores", "True"), "same length"),
            (plain("population, 2, replace=False", "population, 2"), "two parents different"),
            (
                plain(
                    "choice(population,", "choice(np.array(population)[np.argsort(scores)[-2:]],"
                ),
                "same parent",
            ),
            (plain("np.sort(", "("), "i < j"),
            (plain("mother, father, i, j)", "mother, father, 3, 8)"), "the same place"),
            (plain("mother, father, i, j)", "mother, father, 0, j)"), "the same place"),
            (plain("walk(fitness, child)", "child, fitness(child)"), "Walk until"),
            (plain("order_crossover(mother, father, i, j)", "np.roll(mother, 1)"), "crossover"),
        ],
    )
