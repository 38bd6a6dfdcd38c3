"""Exercises of lesson 7."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import Algorithm, Array, Fitness, Result, Rng, Step, Steps, optimize
from ..problems.kvasnicka import kvasnicka_shifted
from .build import Build, Trial, lopsided
from .cases import CASES, Inputs, Slips, agree, are_best
from .evidence import Generation, Run
from .exercise import Exercise, expect, filled, numbers
from .slips import CLIPPED, learning_slips
from .trials import cut_short, left_the_box


class _Answers:
    @staticmethod
    def select(samples: Array, scores: Array, b_size: int) -> Array:
        best_first = np.argsort(-scores)
        return samples[best_first[:b_size]]

    @staticmethod
    def move_centre(mu: Array, selected: Array, mu_move: float) -> Array:
        return mu + mu_move * (selected.mean(axis=0) - mu)

    @staticmethod
    def set_timer(fraction: float, generations: int) -> float:
        return fraction ** (1 / generations)

    @staticmethod
    def listening_bell(fitness: Fitness, rng: Rng, *, sigma_reduce: float = 0.97) -> Steps:
        mu, sigma, record = fitness.centre, 0.5 * fitness.width, -np.inf
        while True:
            samples = rng.normal(mu, sigma, (50, fitness.dim))
            scores = fitness(samples)
            selected = samples[np.argsort(-scores)[:3]]
            yield Step(samples, selected=selected, mean=mu, sigma=sigma)
            mu = mu + 0.2 * (selected.mean(axis=0) - mu)
            sigma = sigma if scores.max() > record else sigma * sigma_reduce
            record = max(record, scores.max())

    @staticmethod
    def my_shclvnd(
        fitness: Fitness,
        rng: Rng,
        *,
        pop_size: int = 50,
        b_size: int = 3,
        mu_move: float = 0.2,
        sigma_reduce: float = 0.97,
    ) -> Steps:
        mu = (fitness.lower + fitness.upper) / 2
        sigma = (fitness.upper - fitness.lower) / 2
        while True:
            samples = rng.normal(mu, sigma, (pop_size, fitness.dim))
            best_first = np.argsort(-fitness(samples))
            selected = samples[best_first[:b_size]]
            yield Step(samples, selected=selected, mean=mu, sigma=sigma)
            pull = selected.mean(axis=0) - mu
            mu = mu + mu_move * pull
            sigma = sigma_reduce * sigma


def _check_select(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        count = given.size(4)
        return given.array(count, given.size()), given.array(count), given.whole(1, count - 1)

    def yours(samples: Array, scores: Array, b_size: int) -> Any:
        got = filled(answer(samples.copy(), scores.copy(), b_size))
        if np.shape(got) == (b_size,) and samples.shape[1] > 1:
            expect(not np.isin(got, scores).all(), "Those are scores. Return their samples.")
            are_positions = np.isin(got, range(len(scores))).all()
            expect(not are_positions, "Those are positions. Return the samples at them.")
        expect(np.shape(got)[:1] in ((), (b_size,)), "Return exactly `b_size` samples.")
        return got

    worst = "You select the worst. Higher is better, and `np.argsort` puts the lowest first."
    slips: Slips = {
        worst: lambda samples, scores, b: samples[np.argsort(scores)[:b]],
        "You take the first samples. Rank them by their scores.": lambda samples, _, b: samples[:b],
    }
    agree(
        yours,
        _Answers.select,
        case,
        slips,
        what="the selected samples",
        otherwise="Rank the scores with `np.argsort`, and keep each row of `samples` whole.",
        also=lambda got, samples, scores, _: are_best(got, samples, scores),
    )


def _check_move(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        dim = given.size()
        return given.array(dim), given.array(given.size(), dim), given.number(0.02, 0.9)

    slips: Slips = {
        "Your centre moves away from the selected samples; it should move towards them.": (
            lambda mu, selected, share: mu - share * (selected.mean(axis=0) - mu)
        ),
        "Your centre jumps all the way; it should go only `mu_move` of the way.": (
            lambda mu, selected, share: selected.mean(axis=0)
        ),
        "You add a share of their average. Add a share of the way from `mu` to it.": (
            lambda mu, selected, share: mu + share * selected.mean(axis=0)
        ),
        "That is only the move. Add it to `mu`.": (
            lambda mu, selected, share: share * (selected.mean(axis=0) - mu)
        ),
        "You average over all variables at once; each variable needs its own average.": (
            lambda mu, selected, share: mu + share * (selected.mean() - mu)
        ),
        "There are not always 3 selected samples.": (
            lambda mu, selected, share: mu + share * (selected.sum(axis=0) / 3 - mu)
        ),
    }
    agree(answer, _Answers.move_centre, case, slips, what="the new centre")


def _check_timer(answer: Callable[..., Any]) -> None:
    given = Inputs(0)
    cases = [(given.number(1e-6, 0.9), round(given.number(1, 3000))) for _ in range(CASES)]
    for fraction, generations in [(0.001, 2500), *cases]:
        factor = float(numbers(answer(fraction, generations)))
        expect(factor <= 1, f"With a factor of {factor:.6g} your sigma grows; it should shrink.")
        left = max(factor, 0) ** generations
        expect(
            np.isclose(left, fraction, rtol=1e-3, atol=0),
            f"Multiplying by {factor:.6g} for {generations} generations leaves {left:.4g} of "
            f"sigma, not {fraction}.",
        )


def _check_listening(answer: Algorithm) -> None:
    ripples = kvasnicka_shifted(2)
    terraces = ripples.replace(f=lambda x: np.round(ripples.f(x), 1))  # a tie is no record
    for problem, factor in ((ripples, 0.97), (terraces, 0.9)):
        run = optimize(problem, answer, 2000, seed=0, sigma_reduce=factor)
        sigma = np.array([np.mean(filled(frame.step.sigma)) for frame in run.history.frames])
        expect(len(sigma) >= 20, "Your generator stops early; it should go on for ever.")
        record = np.diff(run.history.series("best"), prepend=np.inf)[:-1] < 0
        change = sigma[1:] / sigma[:-1]
        expect((change < 1 + 1e-9).all(), "Your sigma grows; it should shrink or stay.")
        expect(
            np.allclose(change[record], 1),
            "Your sigma shrinks after a new record; that is when it should stay. "
            "Inside an algorithm, higher scores are better.",
        )
        expect(
            np.allclose(change[~record], factor),
            "After a generation without a new record, sigma should be multiplied by "
            "`sigma_reduce`. To equal the record is not to beat it.",
        )


def _rules(run: Run, *, pop_size: int, b_size: int, mu_move: float, sigma_reduce: float) -> None:
    lower, upper = run.problem.lower, run.problem.upper
    mu, sigma = (lower + upper) / 2, (upper - lower) / 2
    centre_slips: dict[str, Any] = {}
    sigma_slips: dict[str, Any] = {}
    for now in run:
        samples = now.read("samples", (pop_size, run.problem.dim))
        ranked = samples[np.argsort(-run.fitness(samples))]
        if now.number == 0:
            _check_start(now, mu + mu_move * (ranked[:b_size].mean(axis=0) - mu), sigma_reduce)
        mu = now.should(
            "mean",
            mu,
            centre_slips,
            because="From your own samples",
            otherwise="It goes `mu_move` of the way to the average of the `b_size` best samples.",
        )
        sigma = now.should(
            "sigma",
            sigma,
            sigma_slips,
            because=f"With `sigma_reduce={sigma_reduce}`",
            otherwise="Multiply it by `sigma_reduce` once in each generation.",
        )
        now.normal("samples", samples, mu, sigma)

        centre_slips = learning_slips(mu, samples, ranked, b_size, mu_move, ("mu", "mu_move"))
        sigma_slips = {
            "Is the narrower sigma stored, in every generation?": sigma,
            "`sigma_reduce` is the share that is kept, not lost.": sigma * (1 - sigma_reduce),
            "Did you divide? Sigma should shrink.": sigma / sigma_reduce,
            "Did you subtract? `sigma_reduce` is a factor.": sigma - sigma_reduce,
            "Did you narrow it twice?": sigma * sigma_reduce**2,
            "Did you narrow the variance? Narrow sigma itself.": sigma * sigma_reduce**0.5,
            "Did you narrow it once for every sample?": sigma * sigma_reduce**pop_size,
        }
        mu = mu + mu_move * (ranked[:b_size].mean(axis=0) - mu)
        centre_slips[CLIPPED] = mu.clip(lower, upper)
        sigma = sigma * sigma_reduce


def _check_start(now: Generation, next_mu: Array, sigma_reduce: float) -> None:
    lower, upper = now.run.problem.lower, now.run.problem.upper
    half, too_late = (upper - lower) / 2, "Did you update it before the `yield`? Yield first."
    now.should(
        "mean",
        lower + half,
        {too_late: next_mu},
        because="At the start",
        otherwise="That is the middle of the box, `(fitness.lower + fitness.upper) / 2`.",
    )
    now.should(
        "sigma",
        half,
        {too_late: half * sigma_reduce},
        because="At the start",
        otherwise="That is `(fitness.upper - fitness.lower) / 2`, one number for each variable.",
    )
    samples = np.reshape(now.step.samples, (-1, len(half)))
    on_the_edge = ((samples == lower) | (samples == upper)).any()
    now.expect(not on_the_edge, "your samples are clipped to the box. Let them fall outside it.")


def _settings(pop_size: int, b_size: int, mu_move: float, sigma_reduce: float) -> dict[str, Any]:
    return {
        "pop_size": pop_size,
        "b_size": b_size,
        "mu_move": mu_move,
        "sigma_reduce": sigma_reduce,
    }


def arrived(result: Result) -> bool:
    """The centre ends within 0.1 of the optimum."""
    return bool(np.all(np.abs(result.last.mean - result.problem.optimum_x) < 0.1))


def _in_the_valley(result: Result) -> bool:
    """The centre ends within 0.5 of the optimum."""
    return bool(np.all(np.abs(result.last.mean - result.problem.optimum_x) < 0.5))


build = Build(
    _rules,
    _Answers.my_shclvnd,
    clue="Set `mu` and `sigma` once. Then loop: draw `pop_size` samples, rank them by "
    "`fitness`, select the best `b_size`, yield, move `mu`, and narrow `sigma`.",
    explanation="`np.argsort` puts the lowest first, hence the minus sign. The `yield` comes "
    "before the update, so that each step shows the bell that its samples were drawn from.",
    trials=[
        Trial(lopsided(1), 30, _settings(40, 5, 0.3, 0.9), success=arrived),
        Trial(lopsided(2), 25, _settings(120, 8, 0.65, 0.8), seed=1, success=arrived),
        Trial(cut_short(), 12, _settings(30, 4, 0.5, 0.85), seed=3, success=left_the_box),
        # The lab may stop this one after 30 generations, when even a right bell has not arrived.
        Trial(lopsided(3), 210, _settings(21, 1, 0.12, 0.95), seed=2, success=_in_the_valley),
    ],
    showcase=Trial(kvasnicka_shifted(), 200, _settings(50, 3, 0.2, 0.97)),
    success=arrived,
    sliders={
        "sigma_reduce": (0.8, 1.0),
        "mu_move": (0.01, 1.0),
        "b_size": (1, 20),
        "pop_size": (20, 200),
    },
)
select = Exercise(
    _check_select,
    _Answers.select,
    clue="`np.argsort(-scores)` lists the positions of the samples, best first.",
    explanation="Only the order of the scores matters, not how far apart they are.",
)
move_centre = Exercise(
    _check_move,
    _Answers.move_centre,
    clue="`selected.mean(axis=0)` is their average. What is the arrow from `mu` to there?",
    explanation="The bracket is the pull: the arrow from the centre to the selected samples' "
    "average. The centre moves `mu_move` of it. `axis=0` keeps the variables apart.",
)
set_timer = Exercise(
    _check_timer,
    _Answers.set_timer,
    clue="At the end, `factor ** generations` is left. Solve for `factor`.",
    explanation="This is the paper's equation 18: a thousandth after 2,500 generations gives "
    "0.997241. The library works it out for your budget when you give no `sigma_reduce`.",
)
listening_bell = Exercise(
    _check_listening,
    _Answers.listening_bell,
    clue="On that line `record` is still the old record. Compare `scores.max()` with it.",
    explanation="A new record says that this sigma still pays, so it stays. Records are rare, "
    "though: put your generator in a lab and σ still falls almost on the timer. Lesson 8 finds "
    "a signal that every generation gives.",
)
