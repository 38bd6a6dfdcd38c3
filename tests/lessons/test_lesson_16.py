from functools import cache, partial

import numpy as np
import pytest
from course import assert_checks, assert_same_run, of_lesson, run, worked
from mutants import pasted
from scipy.optimize import minimize

from course_lib import algorithms, optimize, problems
from course_lib.exercises import two_objectives as exercises
from course_lib.operators import fronts
from course_lib.views.scenes import pens
from course_lib.views.source import listing

pytestmark = of_lesson("16")

PEN = problems.pen()
LINE = partial(algorithms.nsga2, variation="line", pop_size=40, sigma=0.03)
FENCE, AREA = PEN(pens.best_pens()).T
CROSSED = "mothers + shares * (fathers - mothers)"
NOISY = f"rng.normal({CROSSED}, sigma * fitness.width)"


@pytest.fixture
def lesson():
    return run("16")


@cache
def usual_runs():
    return [optimize(PEN, LINE, 4000, seed) for seed in range(20)]


def fences(result):
    return np.sort(PEN(result.last.selected)[:, 0])


def test_the_plain_form_is_the_librarys_method(lesson):
    fields, settings = ["samples", "selected"], {"pop_size": 14, "sigma": 0.02}
    for problem in (exercises.build.trials[0].problem, PEN):
        assert_same_run(lesson.nsga2, LINE, problem, fields, 280, **settings)
    assert exercises.build.check(lesson.nsga2)


def test_the_nine_pens_are_as_the_text_says(lesson):
    scores = lesson.scores
    assert np.flatnonzero(lesson.beaten).tolist() == [5, 8] and lesson.dominates(
        scores[5], scores[8]
    )
    assert lesson.rank.tolist() == [0, 0, 0, 0, 0, 1, 0, 1, 2]
    assert sorted(lesson.best) == [0, 3, 4, 6]
    assert lesson.distance[[2, 3]].round(2).tolist() == [0.32, 1.21]
    np.testing.assert_allclose(scores[4] - scores[[6, 0]], [[-19.6, 138], [-39.6, 193]], rtol=0.004)
    assert lesson.volume == pytest.approx(PEN.hypervolume(PEN(lesson.nine)))


@pytest.mark.parametrize("limit", [20, 40, 58, 65, 75, 85])
def test_a_search_over_all_twelve_posts_agrees_with_the_symmetric_front(limit):
    start = np.random.default_rng(limit).uniform(0.4, 0.6) * PEN.upper + np.arange(12) / 12
    short = {"type": "ineq", "fun": lambda x: limit - PEN(x)[0]}
    best = minimize(lambda x: -PEN(x)[1], start, bounds=PEN.bounds, constraints=short)
    assert -best.fun == pytest.approx(np.interp(limit, FENCE, AREA), rel=0.002)


def test_the_numbers_of_the_front(lesson):
    assert round(np.interp(40, FENCE, AREA)) == 124
    assert 115 < lesson.areas[lesson.choice] < 124.5
    assert PEN.hypervolume(PEN(pens.best_pens())) == pytest.approx(19_670, abs=30)


def test_no_price_gives_a_pen_in_the_hollow(lesson):
    prices = np.linspace(0.01, 20, 2000)
    best = PEN(pens.most_profitable(prices))[:, 0]
    assert (best[prices < 4.68] > 65).all() and (best[prices > 4.7] == 0).all()
    predicted = PEN(pens.most_profitable(lesson.prices))[:, 0]
    np.testing.assert_allclose(lesson.found, predicted, atol=3)


def test_most_runs_cover_the_front_and_so_does_the_opening_one(lesson):
    assert np.mean([exercises.covers_the_front(result) for result in usual_runs()]) >= 0.85
    assert exercises.covers_the_front(lesson.labs["Forty pens at once"].result)


def test_the_ends_spread_the_pens_and_the_distances_even_them_out(lesson):
    def measured(runs):
        return np.median([[np.ptp(f), np.diff(f).max()] for f in map(fences, runs)], axis=0)

    chance, ends = (
        [optimize(PEN, lesson.other_ties, 4000, seed, frames=2, ties=ties) for seed in range(15)]
        for ties in ("chance", "ends, then chance")
    )
    assert 22 < measured(chance)[0] < 42 and not any(map(exercises.covers_the_front, chance))
    assert 20 < np.ptp(fences(lesson.labs["Ties by chance"].result)) < 45
    assert measured(ends)[0] > 80
    assert 2 < measured(ends)[1] / measured(usual_runs())[1] < 3


def test_the_hypervolume_falls_late_and_only_when_front_0_overflows():
    falls, overflows, last = [], [], []
    for result in usual_runs()[:10]:
        history, volumes = result.history, pens.volumes(result)
        pools = np.hstack([history.series("selected")[:-1], history.series("samples")[1:]])
        overflows.append([(fronts.ranks(PEN(x) * PEN.signs) == 0).sum() > 40 for x in pools])
        falls.append(np.diff(volumes) < -1e-6)
        last.append(volumes[-1])
    falls, overflows = np.array(falls), np.array(overflows)
    assert overflows[falls].all() and overflows[:, 10:].mean() > 0.9
    assert 14 < falls.sum(axis=1).mean() < 27 and falls[:, :20].sum() < 0.05 * falls.sum()
    assert np.median(last) == pytest.approx(18_700, abs=200)


def test_a_new_pen_outside_the_staircase_adds_hypervolume_but_moving_an_end_may_not(lesson):
    values, before = PEN(lesson.nine), lesson.volume
    for new in np.random.default_rng(0).uniform(0, [100, 390], (200, 2)):
        outside = not lesson.dominates(lesson.scores, new * PEN.signs).any()
        assert (PEN.hypervolume(np.vstack([values, new])) > before + 1e-6) == outside
    values[4] = PEN(PEN.upper)
    assert PEN.hypervolume(values) < before


def test_with_ten_objectives_nearly_everybody_has_rank_0(lesson):
    rng = np.random.default_rng(0)
    for objectives, count in [(2, 5), (10, 75)]:
        firsts = [(lesson.ranks(rng.random((80, objectives))) == 0).sum() for _ in range(60)]
        assert np.mean(firsts) == pytest.approx(count, abs=1.5)


def test_the_worked_investigation_finds_what_it_says():
    typical = worked("16").typical
    line, uniform, between = (typical(PEN, name) for name in ("line", "uniform", "between"))
    assert line[0] > uniform[0] and line[1:] == pytest.approx([0, 90], abs=2)
    assert uniform[1] == pytest.approx(25, abs=6)
    assert between[1:] == pytest.approx([30, 65], abs=6)
    assert typical(problems.zdt1(), "uniform")[0] == pytest.approx(0.76, abs=0.03)
    assert typical(problems.zdt1(), "line")[0] < 0.3


def test_the_views_refuse_what_they_cannot_draw():
    with pytest.raises(ValueError, match="draws problems.pen"):
        pens.along_the_front(optimize(exercises.build.trials[0].problem, LINE, 100, 0))
    with pytest.raises(ValueError, match="two objectives"):
        pens.dominated_area(optimize(problems.sphere(), algorithms.random_search, 100, 0))


def test_undominated():
    assert_checks(
        exercises.undominated,
        lambda scores: list(fronts.ranks(scores) == 0),
        [
            (lambda scores: fronts.ranks(-scores) == 0, "Higher is better"),
            (lambda s: [not (s > row).all(axis=1).any() for row in s], "equal in the other"),
            (lambda s: [not (s >= row).all(axis=1).any() for row in s], "as good as itself"),
        ],
    )


def test_own_areas(lesson):
    def by_removal(front, reference):
        others = (np.delete(front, i, axis=0) for i in range(len(front)))
        whole = lesson.hypervolume(front, reference)
        return [whole - lesson.hypervolume(rest, reference) for rest in others]

    assert_checks(
        exercises.own_areas,
        by_removal,
        [
            (lambda front, reference: np.prod(front - reference, axis=1), "whole rectangle"),
            (lambda front, reference: by_removal(front + 20, reference + 20)[::-1], "should be"),
        ],
    )


@pytest.mark.parametrize(
    "right, wrong, words",
    [
        (
            "best_first(scores)[:pop_size]",
            "pop_size + best_first(scores[pop_size:])",
            "only children",
        ),
        ("np.argsort(-distance)", "np.argsort(distance)", "largest crowding"),
        (" / span", "", "shares of that front's range"),
        ("best_first(scores)[:pop_size]", "np.argsort(-scores.sum(1))[:pop_size]", "worse front"),
        ("best = best_first(scores)\n", "best = np.arange(pop_size)\n", "Sort the random start"),
        (".min(axis=1)", ".max(axis=1)", "lower row number"),
        ("(pop_size, 1))", "parents.shape)", "one share for each child"),
        ("-0.25, 1.25", "0, 1", "from -0.25 to 1.25"),
        ("uniform(-0.25, 1.25,", "choice([-0.25, 1.25],", "two thirds should"),
        ("sigma * fitness.width", "sigma", "fitness.width"),
        ("(fathers - mothers)", "(mothers - fathers)", "from -0.25 to 1.25"),
        (NOISY, f"{CROSSED} + rng.normal(0, sigma * fitness.width)", "share their noise"),
        (NOISY, f"{CROSSED} + rng.normal(0, sigma, (pop_size, 1)) * fitness.width", "their noise"),
    ],
)
def test_build_names_each_likely_slip_and_its_lab_opens(right, wrong, words):
    method = pasted(listing(exercises.build.answer).replace(right, wrong))
    assert words in exercises.build.check(method).text
    if words == "only children":
        assert exercises.build.lab(method).title == "Where your method first goes astray"


def test_build_accepts_the_other_way_round_and_shows_it(lesson):
    source = listing(exercises.build.answer).replace(
        "selected=pool[best]", "selected=pool[best[::-1]]"
    )
    method = pasted(source.replace("mothers + shares * (fathers", "fathers - shares * (fathers"))
    assert exercises.build.check(method)
    assert exercises.build.lab(method).title == "Your method beside a right one"


def test_build_accepts_parents_that_are_sorted_again_among_themselves():
    source, kept = listing(exercises.build.answer), "parents, parent_scores = pool[best]"
    assert kept in source
    again = source.replace(kept, f"best = best[best_first(scores[best])]; {kept}")
    assert exercises.build.check(pasted(again))
