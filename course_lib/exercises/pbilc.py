"""Exercises of lesson 8."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..core import Array, Fitness, Rng, Step, Steps
from ..problems import weighted
from ..views.controls import Slider
from .build import Build, Trial, lopsided
from .cases import Inputs, Slips, agree, close
from .evidence import Generation, Run
from .exercise import Exercise
from .shclvnd import arrived
from .slips import CLIPPED
from .trials import cut_short, left_the_box


class _Answers:
    @staticmethod
    def move_centre(mu: Array, ranked: Array, alpha: float) -> Array:
        return (1 - alpha) * mu + alpha * (ranked[0] + ranked[1] - ranked[-1])

    @staticmethod
    def rule_d(sigma: Array, ranked: Array, k: int, alpha: float) -> Array:
        return (1 - alpha) * sigma + alpha * ranked[:k].std(axis=0)

    @staticmethod
    def spread_from_centre(mu: Array, selected: Array) -> Array:
        return np.sqrt(((selected - mu) ** 2).mean(axis=0))

    @staticmethod
    def my_pbilc(
        fitness: Fitness,
        rng: Rng,
        *,
        pop_size: int = 50,
        k: int = 10,
        alpha: float = 0.2,
        start_width: float = 0.25,
    ) -> Steps:
        mu = (fitness.lower + fitness.upper) / 2
        sigma = start_width * (fitness.upper - fitness.lower)
        while True:
            samples = rng.normal(mu, sigma, (pop_size, fitness.dim))
            ranked = samples[np.argsort(-fitness(samples))]
            yield Step(samples, mean=mu, sigma=sigma)
            target = ranked[0] + ranked[1] - ranked[-1]
            mu = mu + alpha * (target - mu)
            spread = ranked[:k].std(axis=0)
            sigma = sigma + alpha * (spread - sigma)


def _vector_and_rows(given: Inputs, fewest: int) -> tuple[Array, Array]:
    dim = given.size()
    return given.array(dim), given.array(given.size(fewest), dim)


def _check_centre(answer: Callable[..., Any]) -> None:
    slips: Slips = {
        "The target is a place, not a move: the old centre keeps a weight of `1 - alpha`.": (
            lambda mu, r, alpha: mu + alpha * (r[0] + r[1] - r[-1])
        ),
        "You subtract the third best. The worst is the last row.": (
            lambda mu, r, alpha: _Answers.move_centre(mu, r[:3], alpha)
        ),
        "The best sample is the first row, not the last.": (
            lambda mu, r, alpha: _Answers.move_centre(mu, r[::-1], alpha)
        ),
        "That is the target. Move only `alpha` of the way to it.": (
            lambda mu, r, alpha: _Answers.move_centre(mu, r, 1)
        ),
    }
    agree(
        answer,
        _Answers.move_centre,
        lambda given: (*_vector_and_rows(given, 4), given.number(0.01, 0.9)),
        slips,
        what="the new centre",
    )


def _check_rule_d(answer: Callable[..., Any]) -> None:
    def case(given: Inputs) -> tuple[Any, ...]:
        vector, ranked = _vector_and_rows(given, 3)
        return abs(vector) + 1, ranked, given.whole(2, len(ranked)), given.number(0.01, 0.9)

    def unbiased(got: Array, sigma: Array, ranked: Array, k: int, alpha: float) -> bool:
        return close(got, sigma + alpha * (ranked[:k].std(axis=0, ddof=1) - sigma))

    slips: Slips = {
        "That is rule C. Move only `alpha` of the way.": lambda s, r, k, a: r[:k].std(axis=0),
        "Use only the `k` best samples.": lambda s, r, k, a: s + a * (r.std(axis=0) - s),
        "Each variable needs a spread of its own: use `axis=0`.": (
            lambda s, r, k, a: s + a * (r[:k].std() - s)
        ),
        "That is the variance. Take its root.": lambda s, r, k, a: s + a * (r[:k].var(axis=0) - s),
    }
    agree(answer, _Answers.rule_d, case, slips, what="the new sigma", also=unbiased)


def _check_spread(answer: Callable[..., Any]) -> None:
    slips: Slips = {
        "`std` measures from the samples' own mean, not from `mu`.": (
            lambda mu, selected: selected.std(axis=0)
        ),
        "That is the mean square. Take its root.": (
            lambda mu, selected: ((selected - mu) ** 2).mean(axis=0)
        ),
        "Take the root last, after the mean.": lambda mu, selected: abs(selected - mu).mean(axis=0),
    }
    right = _Answers.spread_from_centre
    agree(answer, right, lambda given: _vector_and_rows(given, 1), slips, what="the spreads")


def _rules(run: Run, *, pop_size: int, k: int, alpha: float, start_width: float) -> None:
    lower, upper = run.problem.lower, run.problem.upper
    mu, sigma = (lower + upper) / 2, start_width * (upper - lower)
    unbiased = sigma  # the width if the spread divides by k - 1, which we accept
    centre_slips: dict[str, Any] = {}
    sigma_slips: dict[str, Any] = {}
    for now in run:
        samples = now.read("samples", (pop_size, run.problem.dim))
        ranked = samples[np.argsort(-run.fitness(samples))]
        if now.number == 0:
            _check_start(now, mu, sigma, _Answers.move_centre(mu, ranked, alpha))
        mu = now.should(
            "mean",
            mu,
            centre_slips,
            because="From your own samples",
            otherwise="It goes `alpha` of the way to best + second best − worst.",
        )
        sigma = now.should(
            "sigma",
            sigma,
            sigma_slips,
            also=[unbiased],
            because="From your own samples",
            otherwise="It goes `alpha` of the way to the spread of the `k` best samples.",
        )
        now.normal("samples", samples, mu, sigma)

        centre_slips = _centre_slips(mu, ranked, k, alpha)
        sigma_slips = _sigma_slips(mu, sigma, samples, ranked, k, alpha)
        unbiased = sigma + alpha * (ranked[:k].std(axis=0, ddof=1) - sigma)
        mu = _Answers.move_centre(mu, ranked, alpha)
        centre_slips[CLIPPED] = mu.clip(run.problem.lower, run.problem.upper)
        sigma = _Answers.rule_d(sigma, ranked, k, alpha)


def _check_start(now: Generation, mu: Array, sigma: Array, next_mu: Array) -> None:
    lower, upper = now.run.problem.lower, now.run.problem.upper
    samples = np.reshape(now.step.samples, (-1, len(mu)))
    on_the_edge = ((samples == lower) | (samples == upper)).any()
    now.expect(not on_the_edge, "your samples are clipped to the box. Let them fall outside it.")
    now.should(
        "mean",
        mu,
        {"Did you update it before the `yield`? Yield first.": next_mu},
        because="At the start",
        otherwise="That is the middle of the box, `(fitness.lower + fitness.upper) / 2`.",
    )
    now.should(
        "sigma",
        sigma,
        because="At the start",
        otherwise="That is `start_width * (fitness.upper - fitness.lower)`. "
        "Yield it before you change it.",
    )


def _centre_slips(mu: Array, ranked: Array, k: int, alpha: float) -> dict[str, Array]:
    """Where each likely mistake would take the centre."""
    best_two = ranked[0] + ranked[1]
    target = best_two - ranked[-1]
    slips = {
        "Is the new centre stored, in every generation?": mu,
        "Did it go all the way? It should go `alpha` of the way.": target,
        "Are `alpha` and `1 - alpha` swapped?": target + alpha * (mu - target),
        "Did you add a share of the target, not of the way to it?": mu + alpha * target,
    }
    wrong_targets = {
        "Did you rank the worst first? Higher is better.": ranked[-1] + ranked[-2] - ranked[0],
        "Subtract the worst of all the samples, not of the selected.": best_two - ranked[k - 1],
        "Did you subtract the third best, and not the worst?": best_two - ranked[2],
        "Did you follow the selected samples' average, as SHCLVND does?": ranked[:k].mean(axis=0),
        "Did you add the worst? Subtract it.": best_two + ranked[-1],
    }
    return slips | {cause: mu + alpha * (to - mu) for cause, to in wrong_targets.items()}


def _sigma_slips(
    mu: Array, sigma: Array, samples: Array, ranked: Array, k: int, alpha: float
) -> dict[str, Array]:
    """The width that each likely mistake would give."""
    selected = ranked[:k]
    spread = selected.std(axis=0)
    slips = {
        "Is the new sigma stored, in every generation?": sigma,
        "That is rule C. Move only `alpha` of the way to the spread.": spread,
        "Are `alpha` and `1 - alpha` swapped?": spread + alpha * (sigma - spread),
        "Did you add a share of the spread, not of the way to it?": sigma + alpha * spread,
    }
    wrong_spreads = {
        "Did you measure all the samples? Use only the `k` best.": samples.std(axis=0),
        "Did you take the first `k` samples, and not the best?": samples[:k].std(axis=0),
        "Did you select one sample too many?": ranked[: k + 1].std(axis=0),
        "Did you select one sample too few?": ranked[: k - 1].std(axis=0),
        "Did you use the variance? Take its root.": spread**2,
        "Each variable needs a spread of its own: use `axis=0`.": selected.std(),
        "Measure from their own average, not from `mu`.": _Answers.spread_from_centre(mu, selected),
    }
    return slips | {cause: sigma + alpha * (to - sigma) for cause, to in wrong_spreads.items()}


def _settings(pop_size: int, k: int, alpha: float, start_width: float) -> dict[str, Any]:
    return {"pop_size": pop_size, "k": k, "alpha": alpha, "start_width": start_width}


build = Build(
    _rules,
    _Answers.my_pbilc,
    clue="Set `mu` and `sigma` once. Then loop: draw, rank by `fitness`, yield, move `mu` towards "
    "best + second best − worst, and move `sigma` towards the spread of the `k` best.",
    explanation="The centre and the width follow the same rule, with the same `alpha`: each goes "
    "a share of the way to what this generation suggests.",
    trials=[
        Trial(lopsided(1), 25, _settings(40, 7, 0.15, 0.3), success=arrived),
        Trial(lopsided(2), 25, _settings(120, 30, 0.35, 0.12), seed=1, success=arrived),
        Trial(cut_short(), 12, _settings(30, 8, 0.3, 0.45), seed=3, success=left_the_box),
        Trial(lopsided(3), 210, _settings(21, 4, 0.04, 0.4), seed=2, success=arrived),
    ],
    showcase=Trial(weighted(2), 60, _settings(50, 10, 0.2, 0.25)),
    success=arrived,
    sliders={
        "alpha": Slider(0.01, 0.4, log=True, label="learning rate", symbol="α"),
        "k": Slider(3, 20, label="selected", symbol="K"),
        "start_width": (0.01, 0.5),
    },
)
move_centre = Exercise(
    _check_centre,
    _Answers.move_centre,
    clue="The best, second best and worst are rows 0, 1 and -1.",
    explanation="The weights 1, 1 and −1 add up to 1, so the rule is the same wherever you put "
    "the origin.",
)
rule_d = Exercise(
    _check_rule_d,
    _Answers.rule_d,
    clue="`ranked[:k].std(axis=0)` is the selected samples' spread. Mix it with `sigma`.",
    explanation="In a variable that doesn't affect the ranking, the selected samples are nearly "
    "as spread out as the bell, so it narrows slowly while it waits for its turn.",
)
spread_from_centre = Exercise(
    _check_spread,
    _Answers.spread_from_centre,
    clue="Subtract `mu`, square, average each column, and take the root.",
    explanation="This is the length of the steps that were selected. On a slope the best steps "
    "are long, and over the bottom of a valley they are short.",
)
