import importlib
import inspect
from types import SimpleNamespace

import numpy as np
import pytest
from course import MAY_STRAY, assert_checks, execute, of_lesson, plain_form, run, worked

from course_lib import Problem, Step, algorithms, optimize, problems
from course_lib.core.settings import as_algorithm
from course_lib.exercises import cma_es as exercises
from course_lib.exercises.cma_es_rules import SLIPS
from course_lib.views.scenes.paths import with_path

pytestmark = [of_lesson("11"), MAY_STRAY]


@pytest.fixture
def lesson():
    return run("11")


def runs(problem, method, generations, count=20, **settings):
    options = {"generations": generations, "frames": 2} | settings
    return [optimize(problem, method, 100_000, seed, **options) for seed in range(count)]


def arrivals(results):
    return np.mean([exercises.arrived(result) for result in results])


def edited(*changes):
    """The plain form, with pieces of its source replaced."""
    source = inspect.getsource(plain_form("11", "cma_es"))
    for old, new in changes:
        assert old in source
        source = source.replace(old, new)
    return execute(source, {"np": np, "Step": Step}, f"edited {changes}")["cma_es"]


def test_with_our_weights_and_rates_the_library_makes_the_plain_forms_run(lesson, monkeypatch):
    k, fade, c_steps, c_path = 4, 0.35, 0.15, 0.05

    def plain_rates(n, size):
        gain = np.sqrt(fade * (2 - fade) * k)
        weights = {"mu": k, "good": np.full(k, 1 / k), "bad": np.zeros(size - k)}
        paths = {"c_sigma": fade, "c_c": fade, "gain_sigma": gain, "gain_c": gain}
        shares = {"keep": 1 - c_steps - c_path, "c_1": c_path, "c_mu": c_steps}
        return SimpleNamespace(**weights, **paths, **shares, chi=np.sqrt(n), damping=1)

    library = importlib.import_module("course_lib.algorithms.cma_es")
    monkeypatch.setattr(library, "Rates", plain_rates)
    plain = plain_form("11", "cma_es")
    settings = {"k": k, "fade": fade, "c_steps": c_steps, "c_path": c_path, "sigma": 0.5}
    for problem in (lesson.tilted, lesson.bowls["turned"]):
        wide, start = problem.replace(bounds=[(-500, 500)] * problem.dim), np.zeros(problem.dim)
        ours = runs(wide, plain, 30, 3, pop_size=14, frames=30, **settings)
        theirs = runs(wide, library.cma_es, 30, 3, pop_size=14, frames=30, sigma=5e-4, start=start)
        for one, other in zip(ours, theirs, strict=True):
            for field in ("samples", "selected", "mean", "cov"):
                series = one.history.series(field), other.history.series(field)
                np.testing.assert_allclose(*series, atol=1e-7)
    assert exercises.build.check(plain)


def test_the_two_stages_are_parts_of_the_whole(lesson):
    (whole,) = runs(lesson.bowl, lesson.cma_es, 20, 1, c_steps=0, c_path=0)
    (growing,) = runs(lesson.bowl, lesson.growing_bell, 20, 1)
    np.testing.assert_allclose(whole.last.samples, growing.last.samples)
    (whole,) = runs(lesson.tilted, lesson.cma_es, 20, 1, sigma=0.3, fade=0, c_steps=0.3, c_path=0)
    (turning,) = runs(lesson.tilted, lesson.turning_bell, 20, 1)
    np.testing.assert_allclose(whole.last.samples, turning.last.samples)


def test_pbilc_narrows_in_both_variables_in_the_tilted_valley(lesson):
    pbilc, cma_es = map(as_algorithm, lesson.pair.values())
    start = {"pop_size": 30, "sigma": 0.07}
    stuck = runs(lesson.tilted, pbilc, 50, **start)
    assert arrivals(stuck) == 0 and np.median([r.last.sigma.max() for r in stuck]) < 0.1
    assert arrivals(runs(lesson.valleys["along an axis"], pbilc, 50, **start)) > 0.85
    assert arrivals(runs(lesson.tilted, cma_es, 50, **start)) == 1
    assert "start" not in lesson.labs["The same valley, tilted"].controls
    for method in (pbilc, cma_es):
        first = runs(lesson.tilted, method, 1, 1, **start)[0].last
        np.testing.assert_allclose([first.mean, first.sigma], [[0, 0], [0.7, 0.7]], atol=1e-12)


def test_steps_arrive_and_places_do_not(lesson):
    assert arrivals(runs(lesson.tilted, lesson.turning_bell, 60)) == 1
    places = runs(lesson.tilted, lesson.measuring_bell, 60)
    assert arrivals(places) == 0 and max(r.last.cov.trace() for r in places) < 1e-4
    top = np.sort(np.random.default_rng(0).standard_normal((50_000, 20)))[:, -5:]
    measured = top.var(axis=1).mean(), np.mean(top.mean(axis=1) ** 2), np.mean(top**2)
    assert measured == pytest.approx((0.21, 1.58, 1.79), abs=0.01)


def test_in_20_variables_c_alone_is_too_flat_or_too_wide(lesson):
    def last(method, **settings):
        return [r.last for r in runs(lesson.round_bowl, method, 120, 5, sigma=1.0, **settings)]

    assert min(curve[-1] for curve in lesson.by_rate.values()) > 0.05
    assert lesson.progress(lesson.growing_bell)[-1] < 1e-4
    assert min(np.linalg.cond(s.cov) for s in last(lesson.turning_bell, c_steps=0.3)) > 1e5
    slow = last(lesson.turning_bell, c_steps=0.03)
    assert all(s.cov.trace() > np.sum((s.mean - 1) ** 2) for s in slow)  # the width costs most
    start = {"sigma": 1.0, "target": 1e-4}
    patient = runs(lesson.round_bowl, lesson.turning_bell, 600, 5, c_steps=0.1, **start)
    assert np.median([r.nfev / 20 for r in patient]) == pytest.approx(350, rel=0.15)


def test_the_turning_bell_stays_long_while_it_becomes_thin(lesson):
    covs = [r.last.cov for r in runs(lesson.tilted, lesson.turning_bell, 16, 40)]
    across, along = np.median(np.sqrt(np.linalg.eigvalsh(covs)), axis=0)
    assert across < 0.05 and along == pytest.approx(0.3, rel=0.3)


def test_moves_agree_far_away_and_undo_each_other_over_the_bottom(lesson):
    far = lesson.moves_on(lesson.bowl, np.zeros(2), 0.001, 300)
    over = lesson.moves_on(lesson.bowl, lesson.bowl.optimum_x, 1.0, 300)
    assert np.vecdot(far[1:], far[:-1]).mean() > 0.8 * np.vecdot(far, far).mean()
    assert np.vecdot(over[1:], over[:-1]).mean() < -0.2 * np.vecdot(over, over).mean()


@pytest.mark.parametrize(("n", "fade", "k"), [(2, 0.3, 5), (10, 0.1, 5), (7, 0.6, 2)])
def test_the_length_by_chance(lesson, n, fade, k):
    formula = n * (1 - (1 - fade) ** (2 * np.arange(21)))
    np.testing.assert_allclose(lesson.squared_lengths(n, fade, k), formula, rtol=0.12)


def test_only_a_path_of_round_steps_lets_a_thin_bell_grow(lesson):
    problem = lesson.valley(0, bottom=(0, 1.5))
    real = runs(problem, lesson.thin_bell, 60)
    assert arrivals(real) == 0 and np.median([r.last.cov[0, 0] ** 0.5 for r in real]) < 0.01
    assert arrivals(runs(problem, lesson.thin_bell, 60, path_adds="round steps z")) > 0.9
    measured = np.square(lesson.real_paths).sum(axis=2).mean(axis=1)
    np.testing.assert_allclose(measured, 1 + lesson.widths**2, rtol=0.1)


def test_a_bell_that_starts_far_too_small_arrives(lesson):
    assert arrivals(runs(lesson.bowl, lesson.growing_bell, 50, sigma=0.01)) > 0.9


def test_sigma_overshoots_and_less_so_when_fade_slows_it(lesson):
    def peak(method, **settings):
        results = runs(lesson.bowl, method, 40, 9, sigma=0.01, frames=40, **settings)
        return np.median([r.history.series("sigma").max() for r in results])

    source = inspect.getsource(plain_form("11", "growing_bell"))
    unslowed = source.replace("fade * excess", "excess")
    hasty = execute(unslowed, {"np": np, "Step": Step}, "unslowed")["growing_bell"]
    assert peak(lesson.growing_bell) > np.linalg.norm(lesson.bowl.optimum_x)
    assert peak(hasty, fade=0.1) > 100 * peak(lesson.growing_bell, fade=0.1)


def test_places_have_enough_range_with_a_low_learning_rate(lesson):
    assert arrivals(runs(lesson.tilted, lesson.measuring_bell, 120, 10, c_steps=0.1)) > 0.8


def test_a_third_of_the_learning_rate_gives_places_three_times_the_range(lesson):
    slope = Problem(lambda x: -x[:, 0], [(-1000, 1000)], vectorized=True)

    def travelled(rate):
        results = runs(slope, lesson.measuring_bell, round(15 / rate), 10, c_steps=rate)
        return np.median([r.last.mean[0] for r in results])

    assert travelled(0.1) == pytest.approx(3 * travelled(0.3), rel=0.25)


def test_turning_costs_the_plain_form_nothing_and_it_learns_the_curvatures(lesson):
    for bowl in lesson.bowls.values():
        needed = [r.nfev / 20 for r in runs(bowl, lesson.cma_es, 250, 15, target=1e-4)]
        assert np.median(needed) == pytest.approx(150, rel=0.1)
    ratios = lesson.learned * np.sqrt(lesson.curvatures) / 10
    assert ratios.min() > 0.6 and ratios.max() < 1.6


def test_turning_costs_the_library_something_only_near_its_walls():
    straight = problems.shifted(problems.ellipsoid(dim=10))
    starts = np.random.default_rng(0).uniform(-5, 5, (11, 10))

    def needed(bowl, wall):
        box = bowl.replace(bounds=[(-wall, wall)] * 10)
        settings = {"sigma": 1.5 / wall, "target": bowl.tolerance, "frames": 2}
        results = (
            optimize(box, algorithms.cma_es, 8000, seed, start=start, **settings)
            for seed, start in enumerate(starts)
        )
        return np.median([result.nfev for result in results])

    far = needed(straight, 500)
    assert needed(problems.rotated(straight), 500) == pytest.approx(far, rel=0.06)
    assert needed(problems.rotated(straight), 5) > 1.06 * far


def test_one_variable_at_a_time_works_along_an_axis_only(lesson):
    def share(valley, rate):
        settings = {"pop_size": 20, "crossover_rate": rate}
        return arrivals(
            runs(lesson.valleys[valley], algorithms.differential_evolution, 50, **settings)
        )

    assert min(share("tilted", 0.9), share("along an axis", 0)) > 0.85
    assert share("tilted", 0) < 0.15


def test_larger_populations_end_lower_among_many_valleys(lesson):
    few, *more = (np.median(values) for values in lesson.ends.values())
    assert few > max(more) and np.mean(np.array([*lesson.ends.values()]) > 0.9) > 0.5


def test_the_worked_investigation_finds_what_it_says(lesson):
    needed, long = worked("11").needed, "one long direction"
    without = {"c_path": 0, "c_steps": 0.12}
    no_memory = edited(("(1 - fade) * path_y + gain *", "np.sqrt(k) *"))
    assert needed(long, lesson.cma_es) == pytest.approx(150, rel=0.1)
    assert needed(long, lesson.cma_es, **without) == pytest.approx(220, rel=0.1)
    assert needed(long, no_memory) == pytest.approx(200, rel=0.1)
    for shape in ("round", "one steep direction"):
        ours = needed(shape, lesson.cma_es)
        assert needed(shape, lesson.cma_es, **without) == pytest.approx(ours, rel=0.12)


def test_the_view_shows_the_path_and_refuses_a_run_without_one(lesson):
    (result,) = runs(lesson.bowl, lesson.growing_bell, 5, 1, frames=5)
    arrow = with_path(result).columns[1][0].layers[1]
    np.testing.assert_allclose(arrow.rows(4), [[0, 0, *result.last.path]])
    with pytest.raises(ValueError, match="steps with a path"):
        with_path(optimize(Problem(np.sum, [(0, 1)] * 2), algorithms.cma_es, 30, 0))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("cov=sigma**2 * C", "cov=C", SLIPS["no sigma"]),
        ("gain * z[best]", "gain * y[best]", SLIPS["real path_z"]),
        ("gain * y[best]", "gain * z[best]", SLIPS["round path_y"]),
        ("y[best].T @ y[best] / k", "np.cov(y[best].T, ddof=0)", SLIPS["places"]),
        ("y[best].T @ y[best]", "z[best].T @ z[best]", SLIPS["round C"]),
        ("(2 - fade) * k", "(2 - fade)", SLIPS["gain"]),
        ("/ np.sqrt(n)", "/ np.sqrt(n) / np.sqrt(n)", SLIPS["n"]),
        ("np.outer(path_y, path_y)", "path_y.T @ path_y", SLIPS["dot"]),
        ("np.sqrt(n) - 1", "np.sqrt(n)", SLIPS["no minus"]),
        ("fade * excess", "excess", SLIPS["hasty"]),
        ("-fitness(samples)", "fitness(samples)", "the worst"),
        ("mu + sigma * y[best]", "mu + y[best]", "leave `sigma` out"),
        ("cholesky(C).T", "cholesky(C)", "transpose"),
        ("while True:", "while True:\n        mu = mu.clip(fitness.lower, fitness.upper)", "clip"),
    ],
)
def test_the_build_check_names_the_slip(old, new, words):
    verdict = exercises.build.check(edited((old, new)))
    assert not verdict and words in verdict.text, verdict


def test_the_build_check_accepts_the_symmetric_root():
    root = "(e := np.linalg.eigh(C))[1] * np.sqrt(e[0]) @ e[1].T"
    assert exercises.build.check(edited(("np.linalg.cholesky(C).T", f"({root})")))


def test_extend_path():
    assert_checks(
        exercises.extend_path,
        lambda p, z, c: p - c * p + np.sqrt((1 - (1 - c) ** 2) / len(z)) * sum(z),
        [
            (lambda p, z, c: (1 - c) * p + c * z.mean(axis=0), "the gain"),
            (lambda p, z, c: (1 - c) * p + np.sqrt(c * (2 - c)) * z.mean(axis=0), "needs `k`"),
            (lambda p, z, c: (1 - c) * p + np.sqrt(c * (2 - c) * len(z)) * z.mean(), "axis=0"),
        ],
    )


def test_the_small_exercises():
    def noise(count, mu, rng):
        return rng.standard_normal((count, len(mu)))

    def without_the_transpose(mu, C, n, rng):
        variances, directions = np.linalg.eigh(C)
        return mu + (noise(n, mu, rng) * np.sqrt(variances)) @ directions

    assert_checks(
        exercises.draw,
        lambda mu, C, n, rng: rng.multivariate_normal(mu, C, n),
        [
            (lambda mu, C, n, rng: mu + noise(n, mu, rng) @ C, "square root"),
            (lambda mu, C, n, rng: mu + noise(n, mu, rng) @ np.linalg.cholesky(C), "transpose"),
            (without_the_transpose, "A @ A.T"),
        ],
    )
    assert_checks(
        exercises.learn_shape,
        lambda C, y, w, c: C + c * (w * y.T @ y - C),
        [
            (lambda C, y, w, c: (1 - c) * C + c * y.T @ y / len(y), "Use the weights"),
            (lambda C, y, w, c: (1 - c) * C + c * np.cov(y.T, aweights=w, ddof=0), "own average"),
            (lambda C, y, w, c: (1 - c) * C + c * w * y.T @ y / len(y), "Don't divide"),
            (lambda C, y, w, c: (1 - c) * C + c * np.outer(w @ y, w @ y), "average the tables"),
        ],
    )
    assert_checks(
        exercises.straightness,
        lambda m: (np.linalg.norm(sum(m)) / np.linalg.norm(m)) ** 2,
        [
            (lambda m: np.linalg.norm(sum(m)) / np.linalg.norm(m), "without a root"),
            (lambda m: m.sum() ** 2 / (m**2).sum(), "axis=0"),
        ],
    )
