"""A lab takes a student's settings as they are, explains mishaps, and is an ipywidget."""

import json
import subprocess
import sys
import warnings
from functools import partial
from unittest import mock

import ipywidgets
import numpy as np
import pytest

from course_lib import Problem, Slider, Step, algorithms, lab, problems
from course_lib.views.controls import Choice
from course_lib.views.pack import pack
from course_lib.views.scenes.hunt import treasure_hunt
from course_lib.views.widget import Lab

BOWL = Problem(lambda x: x[0] ** 2, [(-1, 1)])
short = partial(lab, BOWL, generations=4)


def walk(fitness, rng, *, rate=None, each=lambda generation: None):
    for generation in range(100):
        each(generation)
        x = rng.uniform(fitness.lower, fitness.upper)
        fitness(x)
        yield Step(x)


def replies(view, kind, **payload):
    with mock.patch.object(view, "send") as send:
        view._handle_custom_msg({"kind": kind, "payload": payload, "request": "r"}, [])
    return [(json.loads(call.args[0]), call.args[1]) for call in send.call_args_list]


@pytest.mark.parametrize(
    "algorithm, rate, opening",
    [
        (walk, (0, 1, 0.05), 0.05),
        (walk, Slider(0, 1, step=0.05), 0.5),
        (partial(walk, rate=0.05), (0, 1), 0.05),
        (partial(walk, rate=1.0), (0, 1), 1.0),
    ],
)
def test_a_fraction_between_whole_ends_is_kept(algorithm, rate, opening):
    view = short(algorithm, rate=rate)
    assert view.result.settings["rate"] == opening
    assert {0.05, 0.1, 0.95} <= set(view.form["controls"][0]["stops"])


def test_a_fraction_for_a_whole_slider_is_refused():
    with pytest.raises(ValueError, match=r"whole numbers.*\(1.0, 9.0\)"):
        short(walk, rate=(1, 9), presets={"half": {"rate": 2.5}})


def test_own_settings_with_the_librarys_names_arrive_or_are_refused():
    seen = []

    def mine(fitness, rng, *, target=0, frames=0, landscape=0, seed=0, title=0):
        seen.append((target, frames, landscape, seed, title))
        return walk(fitness, rng)

    view = short((mine, {"seed": 7}), target=(1, 9, 5), frames=1, landscape=2, seed=3)
    assert seen == [(5, 1, 2, 7, 0)] and view.result.seed == 3 and view.result.nfev == 4
    for name in ("seed", "title"):
        with pytest.raises(TypeError, match=f"{name} is both an argument of lab and a setting"):
            short(mine, **{name: 1})
    with pytest.raises(ValueError, match="landscape names this lab's menu"):
        lab({"a": BOWL, "b": BOWL}, mine, landscape=1)
    assert short(walk, target=5).result.message == "target reached"


def test_a_menu_keeps_every_option_and_gives_the_one_that_is_shown():
    options = [lambda g: 1, lambda g: 2, lambda g: 3]
    view = short(walk, each=options, rate=Choice({"a": "b", "b": "a"}))
    for name, option in zip(view.form["controls"][0]["options"], options, strict=True):
        view.set(each=name)
        assert view.result.settings["each"] is option
    assert view.values["rate"] == "a" and view.result.settings["rate"] == "b"


def test_a_start_outside_the_box_is_refused_or_remarked_on():
    with pytest.raises(ValueError, match="start must lie inside the bounds, -1 to 1"):
        short(algorithms.hill_climbing, start=3)
    both = {"wide": Problem(BOWL.f, [(-5, 5)]), "narrow": BOWL}
    view = lab(both, algorithms.hill_climbing, start=3, generations=4)
    view.set(landscape="narrow")
    assert "began at [1.0]" in view.shown["printed"]


def test_a_race_offers_a_start_only_if_it_moves_every_racer_or_says_whom_it_leaves():
    climb = algorithms.hill_climbing
    assert "start" in short({"one": climb, "other": climb}).controls
    for rival in (walk, (climb, {"start": 0.5}), partial(climb, start=0.5)):
        assert "start" not in short({"climb": climb, "rival": rival}).controls
    view = short({"climb": partial(climb, start=-0.5), "walk": walk})
    assert "start" not in view.controls and view.result["climb"].settings["start"] == -0.5
    for asked in ({"start": 0.5}, {"presets": {"right": {"start": 0.5}}}):
        view = short({"climb": climb, "walk": walk}, **asked)
        remarks = view.search.remarks(view.values | {"start": [0.5]}, view.result)
        assert "start" in view.controls and remarks == ["The start does not apply to walk."]


def test_an_entry_of_compare_is_taken_and_keeps_its_own_settings_in_a_race():
    assert short((walk, {"rate": 3}), rate=(1, 9)).values["rate"] == 3
    view = short({"pinned": (walk, {"rate": 3}), "free": walk}, rate=(1, 9, 7))
    assert [result.settings["rate"] for result in view.result.values()] == [3, 7]
    climb = algorithms.hill_climbing
    view = short({"left": partial(climb, start=-0.5), "right": (climb, {"start": 0.5})})
    assert [result.settings["start"] for result in view.result.values()] == [-0.5, 0.5]
    with pytest.raises(ValueError, match="rate would reach no method"):
        short({"pinned": (walk, {"rate": 3})}, rate=(1, 9))


def test_an_error_in_the_first_run_has_its_generation_and_settings():
    with pytest.raises(ZeroDivisionError) as caught:
        short(walk, each=lambda generation: 1 / (generation - 2), rate=(1, 9, 4))
    where, settings = caught.value.__notes__
    assert where == "In generation 2 of walk, on seed 0." and "rate=4" in settings


@pytest.mark.filterwarnings("default")
def test_a_flood_of_prints_keeps_its_ends_and_a_warning_shows_in_every_run(capsys):
    def chatter(generation):
        print(*(f"line {generation}.{i}" for i in range(5000)), sep="\n")
        warnings.warn("careful", stacklevel=1)

    view = short(walk, each=Choice({"quiet": id, "loud": chatter}))
    for seed in (1, 2):
        view.set(each="loud", seed=seed)
        text = view.shown["printed"]
        assert text.count("careful") == 1 and len(text) < 5000 and text.endswith("line 3.4999")
        assert "line 0.0\n" in text and "20,000 lines in all" in text
    assert not capsys.readouterr().out


def test_a_search_can_be_cut_short_and_wrapped_and_is_still_the_same_run():
    view = lab(problems.sphere(1), (algorithms.shclvnd, {"pop_size": 10}), generations=9)
    wrap = mock.Mock(side_effect=lambda function: function)
    cut = view.search.run_one("shclvnd", view.values, generations=3, wrap=wrap)
    wrap.assert_called_once_with(algorithms.shclvnd)
    assert cut.algorithm == "shclvnd" and cut.nfev == 30
    np.testing.assert_array_equal(cut.last.samples, view.result.history.frames[2].step.samples)


def test_a_handler_sends_scenes_and_its_error_is_explained():
    view = short(walk)

    def handler(payload):
        yield {"scene": pack(view.scene)}
        raise KeyError(payload["key"])

    view.handlers["mine"] = handler
    (first, (buffer,)), (last, _) = replies(view, "mine", key="lost")
    start, length = first["report"]["scene"]["clock"]["bytes"]["$bytes"]
    assert np.frombuffer(buffer[start : start + length]).tolist() == [0, 1, 2, 3]
    assert "KeyError: 'lost'" in last["error"] and "in handler:  raise KeyError" in last["error"]


def test_numbers_that_a_browser_cannot_read_travel_as_null():
    view = short(walk)
    report = {"numbers": np.array([1.5, np.nan, -np.inf]), "count": np.int8(3), "text": "NaN"}
    view.handlers["mine"] = lambda _: [report, {"numbers": {1, 2}}]
    (first, _), (last, _) = replies(view, "mine")
    assert first["report"] == {"numbers": [1.5, None, None], "count": 3, "text": "NaN"}
    assert "a set can't be sent" in last["error"]


def test_values_are_observed_assigned_and_linked_both_ways():
    view, slider, seen = short(walk, rate=(1, 9, 4)), ipywidgets.IntSlider(), []
    view.observe(lambda c: seen.append((c.new["rate"], view.result.settings["rate"])), "values")
    link = view.link("rate", slider)
    assert slider.value == 4
    slider.value = 5
    replies(view, "run", values={"rate": 6})
    assert slider.value == 6
    view.values = {"rate": 7}
    with pytest.raises(ValueError, match="from 1 to 9"):
        slider.value = 50
    link.unlink()
    slider.value = 2
    assert seen == [(5, 5), (6, 6), (7, 7)] and view.values == {"rate": 7, "seed": 0}


def test_saving_a_game_leaves_it_as_it_was(tmp_path):
    game = treasure_hunt()
    for guess in ([1, 2], [3, 4]):
        game.set(guess=guess)
    game.save_html(tmp_path / "game.html")
    game.scene_for({"range_number": 5})
    game.set(guess=[5, 6])
    assert game.state["guesses"] == [[1, 2], [3, 4], [5, 6]] and game.search is None
    with pytest.raises(TypeError, match="state holds numbers"):
        Lab(print, {}, state={"seen": set()})


RERUNS = """
import gc, sys
from IPython import InteractiveShell
from ipywidgets.widgets.widget import _instances
shell = InteractiveShell.instance()
def run(code, cell):
    shell.run_cell(code, store_history=True, cell_id=cell).raise_error()
    return sum(type(o).__name__ == "Lab" for o in gc.get_objects()), len(_instances)
run("from course_lib import *; from course_lib.views.widget import Lab", "a")
run("Lab._repr_mimebundle_ = lambda _: ({'application/vnd.jupyter.widget-view+json': {}}, {})", "b")
new = "lab(problems.sphere(1), algorithms.random_search, generations=2)"
assert [run(new, "c") for _ in range(4)] == [(1, 2)] * 4
assert run(f"kept = {new}; kept", "c") == (1, 2)
assert run(new, "c") == (2, 4)
run("kept.comm.handle_msg({'buffers': [], 'content': {'data': {'method': 'custom', 'content':"
    "{'kind': 'run', 'request': 'r', 'payload': {'values': {'seed': 5}}}}}})", "d")
assert shell.user_ns["kept"].result.seed == 5
run("display(kept); del kept", "e")
assert run(new, "c") == (2, 4)
assert run("pass", "e") == (1, 2)
"""


def test_rerunning_a_cell_frees_its_lab_unless_that_is_held_or_shown(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    done = subprocess.run([sys.executable, "-c", RERUNS], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr + done.stdout[-2000:]
