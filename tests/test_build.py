"""`exercises.build` for SHCLVND, against right versions and subtly wrong ones."""

import contextlib
import linecache
import sys

import numpy as np
import pytest

from course_lib import Step, algorithms, optimize
from course_lib.exercises import guard
from course_lib.exercises.exercise import Note
from course_lib.exercises.shclvnd import build

PLAIN = """\
def mine(fitness, rng, *, pop_size=50, b_size=3, mu_move=0.2, sigma_reduce=0.97):
    mu = fitness.centre
    sigma = fitness.width / 2
    shape = (pop_size, fitness.dim)
    while True:
        samples = rng.normal(mu, sigma, shape)
        order = np.argsort(-fitness(samples))
        best = samples[order[:b_size]]
        yield Step(samples, mean=mu, sigma=sigma)
        mu = mu + mu_move * (best.mean(axis=0) - mu)
        sigma = sigma * sigma_reduce
"""
DRAW = "rng.normal(mu, sigma, shape)"
RANK = "np.argsort(-fitness(samples))"
YIELD = "yield Step(samples, mean=mu, sigma=sigma)"
MOVE = "mu = mu + mu_move * (best.mean(axis=0) - mu)"
NARROW = "sigma = sigma * sigma_reduce"
THEN = "\n        "


def typed(source):
    """The function `mine`, as if from a notebook's cell."""
    name, names = f"<cell {hash(source)}>", {"np": np, "Step": Step}
    linecache.cache[name] = (len(source), None, source.splitlines(True), name)
    exec(compile(source, name, "exec"), names)
    return names["mine"]


def variant(changes):
    source = PLAIN
    for old, new in changes.items():
        assert old in source
        source = source.replace(old, new)
    return typed(source)


RIGHT = {
    "plain": {},
    "scaled noise": {DRAW: "mu + sigma * rng.standard_normal(shape)"},
    "mirrored noise": {DRAW: "mu - sigma * rng.standard_normal(shape)"},
    "by column": {DRAW: "np.array([rng.normal(m, s, pop_size) for m, s in zip(mu, sigma)]).T"},
    "multivariate": {DRAW: "rng.multivariate_normal(mu, np.diag(sigma**2), pop_size)"},
    "Box-Muller": {
        DRAW: "mu + sigma * np.sqrt(-2 * np.log(rng.random(shape))) "
        "* np.cos(2 * np.pi * rng.random(shape))"
    },
    "spare draws": {DRAW: "rng.normal(mu, sigma, (3, *shape))[1]"},
    "a child generator": {"    while": "    rng = rng.spawn(1)[0]\n    while"},
    "single precision": {DRAW: f"{DRAW}.astype(np.float32)"},
    "in place": {MOVE: "mu += mu_move * (best.mean(0) - mu)", NARROW: "sigma *= sigma_reduce"},
    "one buffer": {
        "    while": "    samples = np.empty(shape)\n    while",
        "samples = rng": "samples[:] = rng",
    },
    "one at a time": {RANK: "np.argsort([-fitness(x) for x in samples])"},
    "partition": {RANK: "np.argpartition(-fitness(samples), b_size)"},
    "sorted samples": {"Step(samples": "Step(samples[order]"},
    "a blend": {MOVE: "mu = (1 - mu_move) * mu + mu_move * sum(best) / b_size"},
    "a row for a centre": {"axis=0": "axis=0, keepdims=True"},
    "a scalar where it can": {"sigma=sigma)": "sigma=sigma[0] if fitness.dim == 1 else sigma)"},
    "evaluates after the yield": {YIELD: "pass", "order =": f"{YIELD}{THEN}order ="},
    "yields the old state late": {
        YIELD: "old = Step(samples, mean=mu, sigma=sigma)",
        NARROW: f"{NARROW}{THEN}yield old",
    },
    "a power": {
        "while True": "for g in range(1, fitness.budget // pop_size)",
        NARROW: "sigma = fitness.width / 2 * sigma_reduce**g",
    },
    "positional settings": {"*, ": ""},
    "a stray ellipsis": {
        "    while": "    ...\n    while",
        "[order[:b_size]]": "[order[:b_size], ...]",
    },
}
WITH_LISTS = """\
def mine(fitness, rng, pop_size, b_size, mu_move, sigma_reduce):
    mu = [(a + b) / 2 for a, b in zip(fitness.lower, fitness.upper)]
    sigma = [(b - a) / 2 for a, b in zip(fitness.lower, fitness.upper)]
    while True:
        samples = []
        while len(samples) < pop_size:
            samples.append([rng.normal(m, s) for m, s in zip(mu, sigma)])
        samples.sort(key=fitness)
        yield Step(samples, mean=mu, sigma=sigma)
        for i in range(len(mu)):
            mu[i] += mu_move * (sum(x[i] for x in samples[-b_size:]) / b_size - mu[i])
            sigma[i] *= sigma_reduce
"""
NOISE = "mu + sigma * "
WRONG = [  # the changes, the generation that is named, and words of the verdict
    ({MOVE: "mu = best.mean(axis=0)"}, 1, "Did `mu` go all the way?"),
    ({MOVE: "pass"}, 1, "stayed at"),
    ({"mu + mu_move": "mu - mu_move"}, 1, "moved away"),
    ({"mu_move * (": "(1 - mu_move) * ("}, 1, "swapped"),
    ({"mu_move * (": "0.2 * ("}, 1, "`mu_move` of the way"),
    ({"mu_move * (": "0.3 * ("}, 1, "`mu_move` of the way"),
    ({"mu_move * (": "1.001 * mu_move * ("}, 1, "From your own samples"),
    ({" - mu)": ")"}, 1, "a share of their average"),
    ({"-fitness": "fitness"}, 1, "the worst"),
    ({"-fitness(samples)": "-abs(fitness(samples))"}, None, "your centre"),
    ({RANK: "np.arange(pop_size)"}, 1, "rank the samples"),
    ({":b_size]": ":b_size + 1]"}, 1, "too many"),
    ({":b_size]": "1:b_size + 1]"}, 1, "skip the best"),
    ({":b_size]": ":3]"}, 1, "`b_size` best"),
    ({"best.mean(axis=0)": "best[0]"}, 1, "only the best"),
    ({"best.mean(axis=0)": "best.mean()"}, 1, "axis=0"),
    ({"best.mean(axis=0)": "best.sum(axis=0) / 3"}, 1, "your centre"),
    ({"best.mean(axis=0)": "np.median(best, axis=0)"}, 1, "your centre"),
    ({"mu = fitness.centre": "mu = np.zeros(fitness.dim)"}, 0, "middle of the box"),
    ({"mu = fitness.centre": "mu = fitness.width / 2"}, 0, "middle of the box"),
    ({"width / 2": "width"}, 0, "fitness.lower) / 2"),
    ({"width / 2": "width[0] / 2"}, 0, "each variable"),
    ({YIELD: "pass", NARROW: f"{NARROW}{THEN}{YIELD}"}, 0, "Yield first"),
    ({NARROW: "pass", YIELD: f"{NARROW}{THEN}{YIELD}"}, 0, "Yield first"),
    ({NARROW: "sigma * sigma_reduce"}, 1, "stored"),
    ({"* sigma_reduce": "* (1 - sigma_reduce)"}, 1, "kept"),
    ({"* sigma_reduce": "* 0.97"}, 1, "Multiply it"),
    ({NARROW: "sigma = fitness.width / 2 * sigma_reduce"}, 2, "stored"),
    ({NARROW: "sigma = np.maximum(sigma * sigma_reduce, 0.001)"}, None, "your sigma"),
    ({DRAW: f"{DRAW}.clip(fitness.lower, fitness.upper)"}, 0, "clipped"),
    ({NARROW: f"{NARROW}; mu = mu.clip(fitness.lower, fitness.upper)"}, None, "clip the centre"),
    ({DRAW: "rng.normal(mu, sigma**2, shape)"}, 0, "times as widely"),
    ({DRAW: "rng.normal(mu, sigma * sigma_reduce, shape)"}, None, "times as widely"),
    ({DRAW: "rng.normal(mu, sigma * 1.07, shape)"}, None, "times as widely"),
    ({DRAW: "rng.normal(mu, fitness.width / 2, shape)"}, None, "times as widely"),
    ({DRAW: "rng.normal(mu, sigma.mean(), shape)"}, None, "in variable"),
    ({DRAW: "rng.normal(fitness.centre, sigma, shape)"}, None, "off centre"),
    ({DRAW: NOISE + "rng.random(shape)"}, None, "your samples"),
    ({DRAW: NOISE + "rng.uniform(-3**0.5, 3**0.5, shape)"}, None, "shape of a normal"),
    ({DRAW: NOISE + "rng.laplace(0, 0.5**0.5, shape)"}, None, "shape of a normal"),
    ({DRAW: NOISE + "rng.normal(size=(pop_size, 1))"}, 0, "same noise in every variable"),
    ({DRAW: NOISE + "np.sort(rng.normal(size=shape), axis=0)"}, None, "move together"),
    ({DRAW: NOISE + "np.random.default_rng(0).normal(size=shape)"}, 1, "afresh"),
    ({DRAW: NOISE + "(0.95 * rng.normal(size=shape) + 0.3 * rng.normal())"}, None, "your samples"),
    ({DRAW: "np.random.normal(mu, sigma, shape)"}, None, "the `rng` that you are given"),
    ({"    while": "    rng = np.random.default_rng(5)\n    while"}, None, "Every seed"),
    ({"(pop_size, f": "(50, f"}, 0, "shape `(40, 1)`"),
    ({"Step(samples": "Step(best"}, 0, "shape `(40, 1)`"),
    ({", sigma=sigma": ""}, None, "has no `sigma`"),
    ({"while True": "for _ in range(100)"}, None, "ends after 100 generations"),
    ({"yield": "return"}, None, "never yields"),
    ({YIELD: "yield samples"}, None, "Yield a `Step"),
    ({"b_size=3, ": "", ":b_size": ":3"}, None, "should take `(fitness, rng, *, pop_size"),
    (
        {":b_size]": ":b_size / 2]"},
        0,
        "`TypeError` at line 8, `best = samples[order[:b_size / 2]]`",
    ),
    ({"[order[:b_size]]": "[b_size / 2]"}, 0, "`IndexError` at line 8"),
    ({DRAW: "rng.normal(mu, -sigma, shape)"}, 0, "at line 6, `samples = rng.normal("),
    ({NARROW: "raise SystemExit"}, 1, "`SystemExit` at line 11"),
    ({MOVE: "mu = mu * np.nan"}, 1, "NaN"),
    ({MOVE: f"mu = best[0]{THEN}assert sigma[0] > 1"}, 1, "your centre"),
]
ENDLESS = [
    {MOVE: "while True: pass"},
    {f"    {YIELD}": f"    continue{THEN}{YIELD}"},
    {MOVE: f"while True:{THEN}  try:{THEN}    while True: print(mu){THEN}  except: pass"},
]


@pytest.mark.parametrize("name", RIGHT)
def test_a_right_version_passes(name):
    assert build.check(variant(RIGHT[name])).text == "✓ Right."


def test_lists_and_the_librarys_own_pass():
    assert build.check(typed(WITH_LISTS)).text == "✓ Right."
    assert build.check(algorithms.shclvnd).text == "✓ Right."


def test_a_wasteful_version_passes_with_a_remark():
    verdict = build.check(variant({RANK: f"{RANK}; fitness(samples)"}))
    assert verdict and "42 evaluations a generation, where 21 would do" in verdict.text


@pytest.mark.parametrize(("changes", "generation", "words"), WRONG)
def test_a_wrong_version_hears_where_it_first_goes_astray(changes, generation, words):
    verdict = build.check(variant(changes))
    assert not verdict and words in verdict.text, verdict
    assert generation is None or f"n generation {generation}" in verdict.text, verdict


@pytest.mark.parametrize("changes", ENDLESS)
def test_an_endless_loop_is_stopped(changes):
    tracer = sys.gettrace()
    verdict = build.check(variant(changes))
    assert not verdict and "for ever" in verdict.text and len(verdict.markup) < 5000
    assert sys.gettrace() is tracer


@pytest.mark.parametrize(
    "body",
    ["...", "pass", '"""Doc."""\n    ...', "yield ...", "while True:\n        ..."]
    + [f"mu = ...\n    sigma = ...\n    samples = {DRAW.replace('shape', '3')}\n    {YIELD}"]
    + [f"...\n    while True:{THEN}...{THEN}{YIELD}"],
)
def test_a_blank_is_not_tried_yet(body):
    verdict = build.check(typed(f"{PLAIN.splitlines()[0]}\n    {body}\n"))
    assert verdict.text == "Not tried yet. Replace each `...` and run the cell again."
    assert "exercises.build.solution()" in verdict.markup and "argsort" not in verdict.markup


def marks(lab, frame):
    """The rows of the two marks in that frame."""
    layers = {layer.label: layer for layer in lab.scene.legend}
    (went,) = (layer for label, layer in layers.items() if label.startswith("where your"))
    return went.rows(frame), layers["where it should have gone"].rows(frame)


def test_the_lab_opens_where_the_check_failed_and_marks_both_centres():
    jumping = variant({MOVE: "mu = best.mean(axis=0)"})
    lab, trial = build.lab(jumping), build.trials[0]
    assert dict(lab.values) == trial.settings | {"seed": trial.seed}
    assert round(lab.opens_at * (len(lab.scene.captions) - 1)) == 1
    assert lab.scene.captions[1] in build.check(jumping).text.replace("`", "")
    run = optimize(trial.problem, jumping, seed=trial.seed, generations=2, **trial.settings)
    old, new = run.history.series("mean")[:, 0]
    went, should = marks(lab, 1)
    assert went[0, 0] == pytest.approx(new) and should[0, 0] == pytest.approx(
        old + 0.3 * (new - old)
    )
    assert not marks(lab, 2)[0].size
    lab.set(mu_move=1)  # here the mistake makes no difference
    assert "astray" not in lab.scene.captions[0]


@pytest.mark.parametrize("changes", [changes for changes, *_ in WRONG[1::6]])
def test_a_wrong_version_gets_a_lab_or_a_plain_note(changes):
    answer = variant(changes)
    shown = build.lab(answer)
    if isinstance(shown, Note):
        assert shown.text.startswith("There is nothing to show yet."), shown
    else:
        opening = round(shown.opens_at * (len(shown.scene.captions) - 1))
        assert shown.scene.captions[opening].startswith(f"In generation {opening} your")


def test_a_right_version_gets_the_lessons_landscape_and_cannot_hang_it():
    lab = build.lab(variant({MOVE: f"{MOVE}{THEN}while b_size == 20: pass"}))
    assert lab.title == "Your method beside a right one" and len(lab.scene.captions) == 200
    with pytest.raises(RuntimeError, match="for ever"):
        lab.scene_for({"b_size": 20})
    assert not isinstance(build.lab(typed(WITH_LISTS)), Note)


def test_a_blank_or_endless_answer_gets_a_note():
    assert "once you have written it" in build.lab(typed("def mine(fitness, rng): ...")).text
    assert "for ever" in build.lab(variant(ENDLESS[0])).text


@pytest.mark.parametrize(("pauses", "stopped"), [({500}, False), ({500, 1500}, True)])
def test_one_long_pause_is_not_taken_for_an_endless_loop(monkeypatch, pauses, stopped):
    clock = [0.0]
    monkeypatch.setattr(guard.time, "process_time", lambda: clock[0])

    def count():
        for i in range(3000):
            clock[0] += 2.0 * (i in pauses)

    with pytest.raises(guard.Endless) if stopped else contextlib.nullcontext(), guard.time_limit():
        count()
