import numpy as np
import pytest
from course import (
    MAY_STRAY,
    assert_checks,
    assert_same_run,
    of_lesson,
    plain_form,
    run,
    wins,
    worked,
)

from course_lib import Problem, Step, algorithms, optimize, problems
from course_lib.exercises import shclvnd as exercises
from course_lib.studies.reproduce import load
from course_lib.views.scenes import blurred

pytestmark = of_lesson("07")

RIPPLES = problems.kvasnicka_shifted()
BEST, SECOND_BEST = -9.785, -6.644


@pytest.fixture
def lesson():
    return run("07")


def centres(problem=RIPPLES, *, b_size=3, mu_move=0.2, sigma_reduce=0.97, runs=200, widths=None):
    """SHCLVND in many runs at once: the centre by generation, run and variable."""
    rng = np.random.default_rng(0)
    path = [np.zeros((runs, problem.dim))]
    for sigma in widths or 10 * sigma_reduce ** np.arange(199):
        if sigma < 1e-3:
            break
        samples = rng.normal(path[-1][:, None], sigma, (runs, 50, problem.dim))
        order = problem(samples.reshape(-1, problem.dim)).reshape(runs, 50, 1).argsort(axis=1)
        selected = np.take_along_axis(samples, order[:, :b_size], axis=1)
        path.append(path[-1] + mu_move * (selected.mean(axis=1) - path[-1]))
    return np.array(path)


def near(ends, place):
    return np.mean(np.abs(ends - place) < 0.1)


def hill(mu, sigma, b_size=3):
    """The blurred hill of one bell, from -18 to 0."""
    mu, sigma = np.array([mu]), np.array([sigma])
    x, ground = blurred.good_ground(RIPPLES, blurred.good_level(RIPPLES, mu, sigma, b_size / 50))
    seen = (x > -18) & (x < 0)
    return x[seen], blurred.blur(x, ground, sigma)[0, seen]


def peaks(x, y):
    return x[1:-1][(y[1:-1] > y[:-2]) & (y[1:-1] > y[2:]) & (y[1:-1] > 1e-3)]


@MAY_STRAY
def test_the_plain_form_is_the_librarys_method():
    plain = plain_form("07", "shclvnd")
    lopsided = Problem(lambda x: np.sin(x).sum(), [(-1, 7), (2, 3), (-40, 5)], maximize=True)
    settings = {"pop_size": 20, "b_size": 4, "mu_move": 0.3, "sigma_reduce": 0.9}
    fields = ["samples", "selected", "mean", "sigma"]
    for problem in (RIPPLES, lopsided):
        assert_same_run(plain, algorithms.shclvnd, problem, fields, 600, **settings)
    assert exercises.build.check(plain)


def test_the_generation_by_hand_is_the_methods_first(lesson):
    first, second = optimize(RIPPLES, lesson.shclvnd, 20, 0, pop_size=10).history.frames
    np.testing.assert_allclose(first.step.selected, lesson.selected)
    np.testing.assert_allclose(second.step.mean, lesson.new_mu)
    np.testing.assert_allclose(second.step.sigma, lesson.new_sigma)


def test_the_ripples_have_57_valleys_and_the_deep_ones_lie_where_the_text_says():
    x = np.linspace(-14, 10, 240_001)
    valleys = peaks(x, 3 - RIPPLES(x[:, None]))
    assert (valleys > -10).sum() == 57
    deepest = valleys[RIPPLES(valleys[:, None]).argsort()[:5]]
    assert deepest[:2] == pytest.approx([BEST, SECOND_BEST], abs=0.001)
    assert near(deepest, -12.9)


def test_the_bell_pays_in_ten_variables_but_not_in_one(lesson):
    def found(problem, method, **settings):
        runs = (optimize(problem, method, 10_000, s, frames=2, **settings) for s in range(20))
        return [np.abs(run.x - problem.optimum_x).max() for run in runs]

    funnel = lesson.funnels["10 variables"]
    assert max(found(RIPPLES, algorithms.random_search)) < 0.1
    assert min(found(funnel, algorithms.random_search)) > 0.5
    assert max(found(funnel, algorithms.shclvnd, **lesson.usual)) < 0.5
    assert max(found(funnel, algorithms.shclvnd, **lesson.usual | {"b_size": 25})) < 0.5


def test_the_opening_runs_are_typical(lesson):
    def end(**change):
        return optimize(RIPPLES, lesson.shclvnd, 10_000, 0, **change).last.mean[0]

    assert near(end(), BEST) and wins(lesson.labs["A bell on the ripples"]) > 0.9
    assert near(end(sigma_reduce=0.8), SECOND_BEST)
    assert not near(end(b_size=25), BEST)


@pytest.mark.parametrize(("sigma_reduce", "mu_move"), [(0.9, 0.2), (0.7, 0.4), (0.95, 0.1)])
def test_on_a_slope_a_bell_travels_its_range(lesson, sigma_reduce, mu_move):
    ends = centres(lesson.slope, sigma_reduce=sigma_reduce, mu_move=mu_move)[-1]
    assert ends.mean() == pytest.approx(lesson.bell_range(sigma_reduce, mu_move), rel=0.02)
    assert ends.max() < 50


@pytest.mark.parametrize("sigma_reduce", [0.8, 0.9, 0.95])
def test_the_edge_of_the_map_follows_a_range_of_about_40(lesson, sigma_reduce):
    def share(distance):
        mu_move = lesson.rate_for(distance)(sigma_reduce)
        return near(centres(sigma_reduce=sigma_reduce, mu_move=mu_move, runs=100)[-1], BEST)

    assert share(9.8) == 0 and share(25) < 0.15
    assert 0.3 < share(40) < 0.8
    assert share(65) > 0.65


@pytest.mark.parametrize(
    ("distance", "low", "high"), [(19, 0, 0.03), (38, 0.4, 0.6), (76, 0.75, 1)]
)
def test_the_table_of_ranges(lesson, distance, low, high):
    for sigma_reduce in (0.9, 0.95):
        mu_move = lesson.rate_for(distance)(sigma_reduce)
        ends = centres(sigma_reduce=sigma_reduce, mu_move=mu_move, runs=800)[-1]
        assert low <= near(ends, BEST) <= high


def test_the_ripples_pull_more_weakly_than_a_slope():
    path = centres(runs=400)[:60].mean(axis=(1, 2))
    pulls = -np.diff(path) / (0.2 * 10 * 0.97 ** np.arange(59))
    assert pulls[0] == pytest.approx(0.8, abs=0.1) and pulls[3:].max() < 0.6


def test_a_bell_that_narrows_too_slowly_hovers_over_the_right_region():
    ends = centres(sigma_reduce=0.99)[-1]
    assert near(ends, BEST) < 0.3 and -10 < np.median(ends) < -9


@pytest.mark.parametrize("b_size", [3, 25])
@pytest.mark.parametrize("width", [3.0, 6.0])
def test_the_pull_is_the_slope_of_the_log_of_the_blurred_hill(lesson, b_size, width):
    where = np.linspace(-16, 2, 10)
    theory = lesson.predicted_pull(where, width, b_size)
    np.testing.assert_allclose(
        theory, lesson.measured_pull(where, width, b_size), atol=0.15 * width
    )
    if b_size == 3:
        assert (np.sign(theory[np.abs(where + 9) > 1]) == [1] * 3 + [-1] * 5).all()
    else:
        assert np.abs(theory).max() < 0.05


def test_the_gap_closes_when_a_larger_generation_steadies_the_level(lesson):
    where = np.array([-13.0, -7.0, -5.0, -1.0])
    theory = lesson.predicted_pull(where, 3.0, 3)
    few, many = (lesson.measured_pull(where, 3.0, 3 * k, 50 * k) for k in (1, 20))
    assert (np.abs(few) < np.abs(theory)).all()
    assert np.abs(many - theory).sum() < np.abs(few - theory).sum() / 2


def test_the_hill_is_the_chance_of_landing_on_good_ground():
    rng = np.random.default_rng(0)
    level = np.quantile(RIPPLES(rng.normal(-4, 2, (200_000, 1))), 3 / 50)
    x, chance = hill(-4.0, 2.0)
    for mu in (-13, -9, -4):
        counted = np.mean(RIPPLES(rng.normal(mu, 2, (200_000, 1))) <= level)
        assert np.interp(mu, x, chance) == pytest.approx(counted, rel=0.06)


def test_one_wide_hill_splits_into_peaks_and_the_better_half_is_flat():
    for mu, sigma in [(0.0, 10.0), (-6.0, 5.0), (-9.0, 2.0)]:
        assert peaks(*hill(mu, sigma)) == pytest.approx([-9], abs=0.4)
        assert hill(mu, sigma, b_size=25)[1] == pytest.approx(0.5, abs=0.02)
    x, chance = hill(-9.0, 1.0)
    assert len(peaks(x, chance)) == 3 and x[chance.argmax()] == pytest.approx(BEST, abs=0.15)


def test_the_peak_that_the_centre_is_on_when_the_hill_splits_decides():
    path = centres(sigma_reduce=0.9)[..., 0]  # about half of these arrive
    on_the_highest = path[22] < (BEST + SECOND_BEST) / 2  # the width is now 1
    assert np.mean(on_the_highest == (np.abs(path[-1] - BEST) < 0.1)) > 0.9
    hasty = centres(sigma_reduce=0.8)
    assert np.median(hasty[10]) == pytest.approx(-6, abs=0.4)  # the width is now 1.1
    assert near(hasty[-1], SECOND_BEST) > 0.6


def test_more_time_rescues_a_hasty_bell_only_before_the_hill_splits():
    def ends(held):
        hasty = 10 * 0.8 ** np.arange(40)
        return centres(widths=[*hasty[hasty > held], *[held] * 150, *hasty[hasty < held]])[-1]

    assert near(ends(1.1), SECOND_BEST) > 0.9
    assert near(ends(1.5), BEST) > 0.7


def test_short_moves_arrive_more_often_than_jumps():
    assert near(centres(mu_move=1.0)[-1], BEST) < 0.85 < near(centres()[-1], BEST)


def test_selecting_more_loses_the_way():
    assert 0.4 < near(centres(b_size=16)[-1], BEST) < 0.6
    assert near(centres(b_size=25)[-1], BEST) < 0.03


def test_only_the_heavy_variables_arrive_and_the_weights_are_to_blame():
    miss = np.abs(centres(problems.weighted(5), runs=50)[-1] - 5)
    arrive, typical = np.mean(miss < 0.1, axis=0), np.median(miss, axis=0)
    assert arrive[:3].max() < 0.25 and arrive[3:].min() > 0.95
    assert typical[2] < 2.5 and typical[:2].min() > 3.5  # all start 5 away; the third is pulled
    equal = Problem(lambda x: np.abs(x - 5).sum(axis=1), [(-10, 10)] * 5, vectorized=True)
    assert near(centres(equal, runs=50)[-1], 5) == 1


def test_the_constant_and_the_table_name_the_same_misprint(lesson):
    assert lesson.exponent == pytest.approx(-0.01, abs=1e-6)
    assert [entry["verdict"] for entry in load("shclvnd-table").summary()] == ["agrees"] * 14
    assert load("shclvnd-table")["7", "shifted f"]["hit"].mean() == pytest.approx(0.3, abs=0.05)
    assert problems.kvasnicka(exponent=-0.001).tolerance < problems.kvasnicka().tolerance / 5


def test_the_worked_investigation_finds_what_it_says():
    final_centres = worked("07").final_centres
    walled = final_centres(RIPPLES, wall=10)
    assert near(walled, BEST) < 0.3 and near(walled, BEST) + near(walled, SECOND_BEST) > 0.95
    assert near(final_centres(RIPPLES, wall=14), BEST) > 0.9
    assert near(final_centres(problems.kvasnicka(), wall=10), BEST + 9) > 0.9


def test_the_view_refuses_what_it_cannot_draw():
    result = optimize(problems.kvasnicka(dim=2), algorithms.shclvnd, 400, 0)
    with pytest.raises(ValueError, match="one variable"):
        blurred.blurred_hill(result)


def test_a_bell_that_runs_away_is_not_counted_for_a_lucky_sample():
    def fleeing(fitness, rng, *, pop_size, b_size, mu_move, sigma_reduce):
        mu, sigma = fitness.centre, fitness.width / 2
        while True:
            samples = rng.normal(mu, sigma, (pop_size, fitness.dim))
            worst = samples[np.argsort(fitness(samples))[:b_size]]
            yield Step(samples, mean=mu, sigma=sigma)
            mu, sigma = mu + mu_move * (worst.mean(axis=0) - mu), sigma_reduce * sigma

    assert wins(exercises.build.lab(fleeing)) == 0


def test_the_bug_lab_opens_at_the_first_wrong_generation():
    def floored(fitness, rng, *, pop_size, b_size, mu_move, sigma_reduce):
        mu, sigma = fitness.centre, fitness.width / 2
        while True:
            samples = rng.normal(mu, sigma, (pop_size, fitness.dim))
            best = samples[np.argsort(-fitness(samples))[:b_size]]
            yield Step(samples, mean=mu, sigma=sigma)
            mu, sigma = mu + mu_move * (best.mean(axis=0) - mu), (sigma_reduce * sigma).clip(2)

    first_wrong = np.argmax(5.5 * 0.9 ** np.arange(30) < 2)  # the first trial has 30 generations
    assert exercises.build.lab(floored).opens_at == pytest.approx(first_wrong / 29)


@MAY_STRAY
@pytest.mark.parametrize("trial", exercises.build.trials)
def test_every_trial_judges_the_centre_even_in_the_labs_shortest_run(trial):
    def share(**change):
        settings = {"generations": min(trial.generations, 30), **trial.settings, **change}
        runs = (
            optimize(trial.problem, algorithms.shclvnd, 5000, seed, frames=2, **settings)
            for seed in range(20)
        )
        return np.mean([trial.success(run) for run in runs])

    assert share() >= 0.95
    assert share(mu_move=0.001, sigma_reduce=1.0) == 0  # only its samples come near the optimum


def test_select():
    assert_checks(
        exercises.select,
        lambda samples, scores, b_size: samples[np.argsort(scores)[-b_size:]],
        [
            (lambda samples, scores, b_size: samples[np.argsort(scores)[:b_size]], "the worst"),
            (lambda samples, scores, b_size: samples[np.argsort(-scores)[:3]], "exactly `b_size`"),
        ],
    )


def test_move_centre():
    assert_checks(
        exercises.move_centre,
        lambda mu, selected, rate: list((1 - rate) * mu + rate * sum(selected) / len(selected)),
        [
            (lambda mu, selected, rate: mu + rate * (mu - selected.mean(axis=0)), "away"),
            (lambda mu, selected, rate: rate * (selected.mean(axis=0) - mu), "only the move"),
            (lambda mu, selected, rate: mu + rate * (selected.mean() - mu), "its own average"),
        ],
    )


def test_set_timer():
    assert_checks(
        exercises.set_timer,
        lambda fraction, n: np.exp(np.log(fraction) / n),
        [
            (lambda fraction, n: fraction ** (-1 / n), "grows"),
            (lambda fraction, n: 1 - (1 - fraction) / n, "leaves 0.368"),
            (lambda fraction, n: fraction ** (1 / (n + 1)), "leaves 0.001003 of"),
        ],
    )


def bell_with(rule):
    def bell(fitness, rng, *, sigma_reduce=0.97):
        sigma, record = 10.0, -np.inf
        while True:
            samples = rng.normal(0, sigma, (50, fitness.dim))
            top = fitness(samples).max()
            yield Step(samples, sigma=sigma)
            sigma, record = sigma * rule(top > record, sigma_reduce), max(record, top)

    return bell


def test_listening_bell():
    assert_checks(
        exercises.listening_bell,
        bell_with(lambda record, factor: factor ** (not record)),
        [
            (bell_with(lambda record, factor: factor**record), "after a new record"),
            (bell_with(lambda record, factor: 1 if record else 1 / factor), "grows"),
            (bell_with(lambda record, factor: 1 if record else 0.97), "sigma_reduce"),
        ],
    )
