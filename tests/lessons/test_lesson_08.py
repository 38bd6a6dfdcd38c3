from functools import partial

import numpy as np
import pytest
from course import (
    MAY_STRAY,
    assert_checks,
    assert_same_run,
    of_lesson,
    plain_form,
    run,
    worked,
)

from course_lib import Problem, Step, algorithms, optimize, problems
from course_lib.exercises import pbilc as exercises
from course_lib.studies.reproduce import load

pytestmark = of_lesson("08")

WEIGHTED = problems.weighted(5)


@pytest.fixture
def lesson():
    return run("08")


def bells(problem, width, *, alpha=0.2, k=10, rule="D", arrows=True, generations=200, runs=50):
    """PBILc in many runs at once: centres and widths, by generation, run and variable."""
    rng, dim = np.random.default_rng(0), problem.dim
    mu, sigma = [np.zeros((runs, dim))], [np.full((runs, dim), float(width))]
    for _ in range(generations - 1):
        samples = rng.normal(mu[-1][:, None], sigma[-1][:, None], (runs, 50, dim))
        order = problem(samples.reshape(-1, dim)).reshape(runs, 50).argsort(axis=1)
        ranked = samples[np.arange(runs)[:, None], order]
        spread = ranked[:, :k].std(axis=1)
        if rule == "shared":
            spread = spread.mean(axis=1, keepdims=True)
        elif rule == "from the centre":
            spread = np.sqrt(((ranked[:, :k] - mu[-1][:, None]) ** 2).mean(axis=1))
        target = ranked[:, 0] + ranked[:, 1] - ranked[:, -1] if arrows else ranked[:, :3].mean(1)
        mu.append(mu[-1] + alpha * (target - mu[-1]))
        sigma.append(spread if rule == "C" else sigma[-1] + alpha * (spread - sigma[-1]))
    return np.array(mu), np.array(sigma)


def arrivals(problem, method, budget, runs=20, test=exercises.arrived, **settings):
    results = (optimize(problem, method, budget, s, frames=2, **settings) for s in range(runs))
    return np.mean([test(result) for result in results])


def test_away_from_the_bounds_the_plain_form_is_the_librarys_method():
    plain = plain_form("08", "pbilc")
    lopsided = Problem(lambda x: np.sin(x).sum(), [(-30, 70), (2, 90), (-40, 5)], maximize=True)
    assert_same_run(
        partial(plain, start_width=0.02),
        partial(algorithms.pbilc, sigma=0.02),
        lopsided,
        ["samples", "selected", "mean", "sigma"],
        600,
        pop_size=20,
        k=6,
        alpha=0.15,
    )
    assert exercises.build.check(plain)


def test_the_generation_by_hand_is_the_methods_first(lesson):
    result = optimize(lesson.two_weights, lesson.pbilc, 40, 0, pop_size=20, k=5)
    second = result.history.frames[1].step
    np.testing.assert_allclose([second.mean, second.sigma], [lesson.new_mu, lesson.new_sigma])
    assert lesson.ranked[[0, 1, -1], 1] == pytest.approx([4.74, 5.21, -6.33], abs=0.005)
    assert lesson.spread == pytest.approx([2.78, 1.68], abs=0.005)


@MAY_STRAY
def test_no_schedule_solves_the_puzzle_and_pbilc_mostly_does():
    for keep in (0.97, 0.99):
        settings = {"pop_size": 50, "mu_move": 0.2, "sigma_reduce": keep}
        assert arrivals(WEIGHTED, algorithms.shclvnd, 10_000, 10, **settings) == 0
    assert 0.8 < arrivals(WEIGHTED, algorithms.pbilc, 10_000, 100, alpha=0.2) < 0.95


def test_separate_widths_solve_the_puzzle_by_learning_the_weights():
    mu, sigma = bells(WEIGHTED, 5)
    assert (np.abs(mu[-1] - 5) < 0.1).all(axis=1).mean() > 0.9
    widths = np.median(sigma, axis=1)
    assert (np.diff((widths < 1).argmax(axis=0)) < 0).all()
    assert widths[-1, :-1] / widths[-1, 1:] == pytest.approx(10, rel=0.25)
    mu, _ = bells(WEIGHTED, 5, rule="shared")
    assert (np.abs(mu[-1] - 5) < 0.1).all(axis=1).mean() < 0.05
    mu, _ = bells(WEIGHTED, 5, arrows=False)
    assert (np.abs(mu[-1] - 5) < 0.1).all(axis=1).mean() > 0.8


def test_the_arrows_add_up_on_a_slope_and_are_noise_over_the_bottom(lesson):
    on_a_slope = bells(lesson.slope, 1, alpha=1, generations=2, runs=5000)[0][1]
    assert on_a_slope.mean() == pytest.approx(6.35, abs=0.04)
    at_the_bottom = bells(problems.sphere(2), 1, alpha=1, generations=2, runs=5000)[0][1]
    assert np.linalg.norm(at_the_bottom, axis=1).mean() == pytest.approx(3, abs=0.1)
    assert np.abs(at_the_bottom.mean(axis=0)).max() < 0.1
    settled = partial(
        arrivals, lesson.bowl, algorithms.pbilc, 2500, 30, lesson.near_the_bottom, rule="A"
    )
    assert settled(sigma=0.04, alpha=0.1) > 0.9 and settled(sigma=0.04, alpha=1) < 0.3


@pytest.mark.parametrize("share", [0.1, 0.2, 0.5, 0.9])
def test_the_factor_is_exact_for_many_samples_and_a_little_high_for_fifty(lesson, share):
    theory = lesson.narrowing_factor(share)
    assert lesson.measured_factor(round(1000 * share), 1000) == pytest.approx(theory, abs=0.008)
    assert 0 < theory - lesson.measured_factor(round(50 * share), 50) < 0.09


def test_the_factors_that_the_text_quotes(lesson):
    assert np.mean(lesson.spreads, axis=0) == pytest.approx([0.43, 0.92], abs=0.01)
    _, sigma = bells(lesson.slope, 10, generations=30)
    assert (sigma[1:] / sigma[:-1]).mean() == pytest.approx(0.886, abs=0.003)


@pytest.mark.parametrize("alpha", [0.05, 0.2, 0.5])
def test_the_learning_rate_cancels_under_rule_d_and_not_under_rule_c(lesson, alpha):
    for rule, theory in ("D", lesson.full_range), ("C", alpha * lesson.full_range):
        mu, _ = bells(lesson.slope, 10, alpha=alpha, rule=rule, generations=int(10 / alpha))
        assert mu[-1].mean() == pytest.approx(theory, rel=0.08)


@pytest.mark.parametrize(("bottom", "widths"), [([3.5, 2.5], 22), ([4.3, 0], 11)])
def test_two_variables_that_share_the_selection_double_the_range(bottom, widths):
    bowl = problems.shifted(problems.sphere(2), by=bottom)
    for rule, share in ("D", 1), ("C", 0.1):
        mu, _ = bells(bowl, 0.001, alpha=0.1, rule=rule, runs=20)
        travelled = np.linalg.norm(mu[-1], axis=1).mean() / 0.001
        assert travelled == pytest.approx(share * widths, rel=0.1)


def test_the_four_rules_arrive_as_the_text_says(lesson):
    def share(rule, sigma):
        return arrivals(lesson.bowl, algorithms.pbilc, 4000, 30, rule=rule, sigma=sigma, alpha=0.1)

    assert share("D", 0.05) > 0.9 and share("C", 0.05) == share("D", 0.01) == 0
    assert share("A", 0.01) > 0.9 and share("A", 0.05) < 0.5
    assert share("B", 0.05) < 0.1

    def near_a_wall(result):
        return np.abs(result.last.mean).max() > 4.5

    settings = {"rule": "B", "sigma": 0.05, "alpha": 0.1}
    assert arrivals(lesson.bowl, algorithms.pbilc, 4000, 20, near_a_wall, **settings) > 0.6


def test_the_narrow_start_shows_every_third_generation_and_the_last(lesson):
    lab = lesson.labs["A narrow start"]
    assert lab.scene.clock.tolist() == [*range(0, 199, 3), 199]
    assert len(lab.result.history) == 200


def test_a_narrow_start_wins_only_where_it_starts_at_the_optimum(lesson):
    def typical(problem, share):
        mu, _ = bells(problem, 10.24 * share, alpha=0.1, runs=15)
        return np.median(problem(mu[-1]))

    assert typical(lesson.centred, 0.01) < 0.01 and typical(lesson.moved, 0.01) > 50
    assert 2 < typical(lesson.centred, 0.25) < 8 and 2 < typical(lesson.moved, 0.25) < 8


def test_variables_end_at_the_bottom_of_a_valley_and_often_a_wrong_one(lesson):
    misses = lesson.misses
    assert np.mean(np.abs(misses - misses.round()) < 0.05) > 0.95
    assert np.mean(np.abs(misses) > 0.5) == pytest.approx(0.25, abs=0.08)


def test_four_of_the_papers_33_results_for_pbilc_agree():
    entries = [entry for n in (2, 3) for entry in load(f"pbilc-table-{n}").summary()]
    verdicts = [entry["verdict"] for entry in entries if entry["row"][0] in "ABCD"]
    assert (verdicts.count("agrees"), len(verdicts)) == (4, 33)


def test_rule_c_beats_rule_d_only_while_the_optimum_is_in_the_middle():
    for name, c_leads in (("pbilc-table-2", True), ("pbilc-shifted-2", False)):
        c, d = (load(name)[row, "F1"]["fun"].mean() for row in ("C, K = 25", "D, K = 10"))
        assert (c > d) == c_leads


def test_from_a_ridge_the_variables_fall_to_either_side_whatever_k():
    results = load("pbilc-ridge")
    assert all(38 < runs["fun"].mean() < 50 for runs in results.values())
    end = results.experiment.cells[-1].result(seed=0).x
    assert set(end.round()) == {0, 1} and 30 < end.round().sum() < 60


def test_the_worked_investigation_finds_what_it_says():
    lesson = worked("08")
    assert [lesson.arrivals(lesson.bowl, k) for k in (10, 20, 25, 40)] == [20, 0, 0, 0]
    assert lesson.arrivals(problems.shifted(problems.sphere(dim=30)), 10) == 0


def test_in_thirty_variables_the_cure_widens_about_two_and_most_narrow():
    problem = problems.shifted(problems.sphere(dim=30))
    _, sigma = bells(problem, 0.001, rule="from the centre", runs=8)
    assert 1 <= (sigma.max(axis=0) > 0.01).sum(axis=1).mean() <= 3
    assert (sigma[-1] < 0.001).mean() > 0.7


def test_the_small_exercises():
    assert_checks(
        exercises.move_centre,
        lambda mu, r, a: mu + a * (r[:2].sum(0) - r[-1] - mu),
        [
            (lambda mu, r, a: mu + a * (r[0] + r[1] - r[-1]), "a place, not a move"),
            (lambda mu, r, a: (1 - a) * mu + a * (r[0] + r[1] - r[2]), "third best"),
            (lambda mu, r, a: r[0] + r[1] - r[-1], "That is the target"),
        ],
    )
    assert_checks(
        exercises.rule_d,
        lambda s, r, k, a: s + a * (np.sqrt(np.var(r[:k], axis=0, ddof=1)) - s),
        [
            (lambda s, r, k, a: r[:k].std(0), "rule C"),
            (lambda s, r, k, a: (1 - a) * s + a * r[:k].std(), "axis=0"),
        ],
    )
    assert_checks(
        exercises.spread_from_centre,
        lambda mu, w: np.hypot(w.std(0), w.mean(0) - mu),
        [(lambda mu, w: w.std(0), "own mean"), (lambda mu, w: ((w - mu) ** 2).mean(0), "root")],
    )


def method_with(
    target=lambda r, k: r[-1] + r[-2] - r[0],
    spread=lambda r, k, mu: r[-k:].std(axis=0),
    noise=lambda rng, n, dim: rng.standard_normal((dim, n)).T,
    clipped=False,
):
    """PBILc written unlike the solution: worst first, in place, and with other draws."""

    def method(fitness, rng, *, pop_size=50, k=10, alpha=0.2, start_width=0.25):
        mu, sigma = fitness.centre.copy(), fitness.width * start_width
        while True:
            samples = mu + sigma * noise(rng, pop_size, fitness.dim)
            rising = samples[fitness(samples).argsort()]
            yield Step(rising, mean=mu, sigma=sigma)
            sigma *= 1 - alpha
            sigma += alpha * spread(rising, k, mu)
            mu *= 1 - alpha
            mu += alpha * target(rising, k)
            mu = mu.clip(fitness.lower, fitness.upper) if clipped else mu

    return method


def test_build():
    assert exercises.build.check(method_with(spread=lambda r, k, mu: r[-k:].std(axis=0, ddof=1)))
    assert_checks(
        exercises.build,
        method_with(),
        [
            (method_with(target=lambda r, k: r[-1] + r[-2] - r[-k]), "worst of all"),
            (method_with(target=lambda r, k: r[0] + r[1] - r[-1]), "Higher is better"),
            (method_with(target=lambda r, k: r[-k:].mean(axis=0)), "SHCLVND"),
            (method_with(spread=lambda r, k, mu: r[-k:].std()), "axis=0"),
            (method_with(spread=lambda r, k, mu: r[-k:].var(axis=0)), "variance"),
            (method_with(spread=lambda r, k, mu: r.std(axis=0)), "all the samples"),
            (method_with(spread=lambda r, k, mu: r[-10:].std(axis=0)), "`k` best"),
            (method_with(clipped=True), "clip the centre"),
            (method_with(noise=lambda rng, n, dim: rng.uniform(-1, 1, (n, dim))), "your samples"),
        ],
    )
