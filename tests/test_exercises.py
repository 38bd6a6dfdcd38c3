"""Every checker of the course against mutants of its solution, and what all checkers share."""

import importlib
import pkgutil

import numpy as np
import pytest
from mutants import mutants, pasted

from course_lib import exercises as package
from course_lib.book.lesson import _with_solution
from course_lib.exercises import escaping, genetic_programming, shclvnd
from course_lib.exercises.exercise import Exercise, shown
from course_lib.operators.trees import Tree
from course_lib.problems import artificial_ant
from course_lib.views.source import listing

EXERCISES = {
    f"{module.name}.{name}": item
    for module in pkgutil.iter_modules(package.__path__)
    for name, item in vars(importlib.import_module(f"{package.__name__}.{module.name}")).items()
    if isinstance(item, Exercise) and callable(item.answer)
}
SYMMETRIC = "the noise is symmetric"
ANY_RULE = "any rule that steers the right way is asked for"

# The mutants that are right too: a piece of the changed line, and why.
EQUIVALENT = {
    "start_here.metal": {"x[-1]": "x has one entry"},
    "hill_climbing.tweak": {"x - rng": SYMMETRIC},
    "escaping.build": dict.fromkeys(
        ["lower < trial", "trial < fitness", "random() <="], "a draw never equals a given number"
    )
    | {"trial_score, -1)": "a chance above 1 acts as 1"},
    "escaping.chance": {"new > old": "exp(0) is 1"},
    "evolution_strategies.one_fifth": dict.fromkeys(
        ["exp2", "0.2) * 2)", "exp(successes / trials - 0.2)", "0.2) / 3)", "0.2) / 1)"], ANY_RULE
    ),
    "evolution_strategies.self_adapt": {"sigma / np.exp": SYMMETRIC, "parent - new": SYMMETRIC},
    "evolution_strategies.build": {"inherited / np.exp": SYMMETRIC, "copies - sigmas": SYMMETRIC},
    "genetic_algorithms.build": dict.fromkeys(
        ["<= 0.5", "<= mutation_rate"], "a draw never equals a given number"
    )
    | dict.fromkeys(["<= cuts", "> cuts"], "the same pairs of children are made")
    | {"> 0.5": "the coin is fair"},
    "genetic_programming.build": {
        "<= mutation_rate": "a draw never equals a given number",
        "parents[k - 1]": "any pairing will do",
    }
    | dict.fromkeys(["grow(4))", "grow(6))"], "the depth of a mutation is left open"),
    "pbil.build": {"<= p": "a draw never equals p"},
    "pbil.sample": {"<= p": "a draw never equals p"},
    "shclvnd.build": {"Step(samples, mean": "`selected` is not asked for"},
    "lals.walk": {"x - step": "each direction has its opposite", ">= 0.001": "no step equals it"},
    "lals.is_bowl": {"* (x3 - x1)": "the sign is the same", ">= 0": "a line is not a parabola"},
    "comparing.duel": dict.fromkeys(
        ["1000000000 - 1", "1000000001", "999999999"], "any large range of seeds will do"
    ),
    "comparing.mean_ranks": {"None]).sum(axis=0)": "to tie is mutual"},
    "cma_es.build": dict.fromkeys(["path_z - gain", "path_y - gain"], "a path's sign is not used"),
    "controller.will_balance": {"k <= 4": "rounding decides on the sloping edge"},
    "controller.outputs": {"[:, -1]": "there is one row"},
    "controller.build": {"[:, -1]": "there is one row", "([starts], ": "NumPy broadcasts it"},
    "two_objectives.build": {
        f"{who} = parents[rng.integers(pop_size - 1": "the worst parent hardly ever wins"
        for who in ("mothers", "fathers")
    },
    "routes.build": dict.fromkeys(
        ["dim - 1, 2", "dim, 2))", "dim, 2, replace=True"], "any random stretch will do"
    ),
    "cma_es.draw": {"mu - rng": SYMMETRIC},
    "cma_es.learn_shape": dict.fromkeys(["steps)))", "strict=False"], "the lengths are equal"),
}
# Where the student is given all the other lines, only these are changed.
ASKED = {"shclvnd.listening_bell": ("sigma = ", "no sigma = ", "record = ", "ignores")}
# The solution repeats the lesson's `walk` and `vertex`, which the student only calls.
_OF_LALS = ("start", "population", "scores", "donors", "three", "floor", "yield", "pool", "keep")
# Its `best_first` repeats the lesson's, and a mutant of that loop may never end.
_OF_NSGA2 = (
    "pool",
    "scores",
    "best =",
    "yield",
    "parents",
    "mothers",
    "fathers",
    "shares",
    "child",
)
ASKED["two_objectives.build"] = (*_OF_NSGA2, *(f"no {name}" for name in _OF_NSGA2), "ignores")
ASKED["lals.build"] = (*_OF_LALS, *(f"no {name}" for name in _OF_LALS), "ignores")
# Likewise `grow` and `pick`. Nodes may be picked in any way.
_OF_GP = ("population", "scores", "entrants", "parents", "yield", "for k", "mother", "if rng")
ASKED["genetic_programming.build"] = (*_OF_GP, *(f"no {name}" for name in _OF_GP), "ignores")
# Likewise `reverse`, `order_crossover` and `walk`.
_OF_MEMETIC = ("if len", "if score", "child", "mother", "ends", "floor", "worst", "del", "yield")
ASKED["routes.build"] = (*_OF_MEMETIC, *(f"no {name}" for name in _OF_MEMETIC), "ignores")


@pytest.mark.parametrize("name", EXERCISES)
def test_the_solution_passes_and_its_mutants_do_not(name):
    exercise, equivalent = EXERCISES[name], EQUIVALENT.get(name, {})
    assert exercise.check(pasted(listing(exercise.answer)))
    tried = [pair for pair in mutants(exercise.answer) if pair[0].startswith(ASKED.get(name, ""))]
    passed = [line for line, mutant in tried if exercise.check(mutant)]
    assert len(tried) >= len(passed) + 3
    assert [line for line in passed if not any(piece in line for piece in equivalent)] == []
    assert len(passed) == len(equivalent), "an equivalent mutant was refused"


def test_an_ant_with_one_action_changed_passes_only_if_it_still_eats_everything():
    ant, trail, passed = genetic_programming.ant, artificial_ant(), []
    for index, node in enumerate(ant.answer.nodes()):
        for action in {"move", "left", "right"} - {node.label}:
            mutant = ant.answer.replace(index, Tree(action))
            passed.append(bool(ant.check(mutant)))
            assert passed[-1] == (trail(mutant) == 55), mutant
    assert np.mean(passed) < 0.2


def test_select_takes_any_order_and_names_the_likely_slips():
    check = shclvnd.select.check
    assert check(lambda samples, scores, b: samples[np.argsort(scores)[-b:]])
    assert check(lambda samples, scores, b: list(samples[np.argpartition(-scores, b)[:b]]))
    for wrong, words in [
        (lambda samples, scores, b: samples[np.argsort(scores)[:b]], "the worst"),
        (lambda samples, scores, b: np.sort(scores)[-b:], "Those are scores"),
        (lambda samples, scores, b: np.argsort(-scores)[:b], "Those are positions"),
        (lambda samples, scores, b: np.sort(samples, axis=0)[-b:], "each row of `samples` whole"),
        (lambda samples, scores, b: samples[np.argsort(-scores)[:3]], "exactly `b_size`"),
        (lambda samples, scores, b: samples[scores >= np.sort(scores)[-b]], "exactly `b_size`"),
    ]:
        assert words in check(wrong).text, check(wrong)


def test_a_fixed_number_of_selected_samples_is_refused():
    verdict = shclvnd.move_centre.check(lambda mu, rows, a: mu + a * (rows.sum(0) / 3 - mu))
    assert "not always 3" in verdict.text


def test_a_bad_index_is_an_error_with_its_line_and_not_a_blank():
    def middle(mu, ranked, share):
        return ranked[len(ranked) / 2]

    text = shclvnd.move_centre.check(middle).text
    assert text.startswith("✗ Not yet. Your code raised `IndexError` at line")
    assert "`return ranked[len(ranked) / 2]`" in text and "I tried `mu = [" in text


def test_the_solution_waits_for_an_attempt_or_a_request_but_not_in_the_book():
    chance, code = escaping.chance, "np.exp((new - old) / temperature)"
    for untried in (..., lambda *_: ..., lambda *_: None, 0.5):
        markup = chance.check(untried).markup
        assert code not in markup and "exercises.chance.solution()" in markup
        assert code in _with_solution(markup) and ".solution()" not in _with_solution(markup)
    assert code in chance.check(lambda *_: 0.5).markup and code in chance.solution().text


def test_what_the_student_prints_or_raises_is_shown_as_text(capsys):
    def noisy(*_):
        print("<b>here</b>")
        raise ValueError("from $5 to $10 <i>")

    markup = escaping.chance.check(noisy).markup
    assert "&lt;b&gt;here" in markup and "<i>" not in markup and "mathjax_ignore" in markup
    assert not capsys.readouterr().out


def test_a_message_writes_a_tuple_as_a_tuple():
    values = [(1, 2.5), (3,), [1, 2.5], np.eye(2)[0]]
    assert list(map(shown, values)) == ["(1, 2.5)", "(3,)", "[1, 2.5]", "[1, 0]"]
