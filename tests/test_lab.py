"""The lab's Python half. The browser tests cover the other."""

import io
import json
from functools import partial
from unittest import mock

import numpy as np
import pytest
from PIL import Image

from course_lib import Problem, Slider, Step, algorithms, lab, problems
from course_lib.views.figures import png
from course_lib.views.pack import pack
from course_lib.views.source import listing

RIPPLES = problems.kvasnicka_shifted()


def layer(view, label):
    return next(layer for layer in view.scene.legend if layer.label.startswith(label))


def ask(view, kind, **values):
    """What the lab sends back for one request from the browser."""
    with mock.patch.object(view, "send") as send:
        payload = {"values": view.values | values}
        view._handle_custom_msg({"kind": kind, "payload": payload, "request": "r"}, [])
    return [json.loads(call.args[0]) for call in send.call_args_list]


def test_sliders_open_at_the_algorithms_defaults_and_carry_the_papers_names():
    view = lab(
        RIPPLES, algorithms.shclvnd, sigma_reduce=(0.7, 1.0), b_size=(1, 25), mu_move=(0.01, 1.0)
    )
    assert view.values == {"sigma_reduce": 0.966, "b_size": 3, "mu_move": 0.05, "seed": 0}
    labels = [control["label"] for control in view.form["controls"]]
    assert labels == ["sigma-reduce", "Bsize", "learning rate", "seed"]


def test_a_rerun_keeps_the_seed_and_draws_the_true_widths():
    view = lab(RIPPLES, algorithms.shclvnd, sigma_reduce=(0.7, 1.0), pop_size=20)
    first_samples = layer(view, "samples").rows(0)
    view.set(sigma_reduce=0.9)
    np.testing.assert_array_equal(layer(view, "samples").rows(0), first_samples)
    np.testing.assert_allclose(layer(view, "bell").data[:, 0, 2], 10 * 0.9 ** np.arange(200))


def test_the_close_up_keeps_the_bell_the_same_size_from_1_to_a_hundredth():
    view = lab(RIPPLES, algorithms.shclvnd, pop_size=20)
    sigma = layer(view, "bell").data[:, 0, 2]
    share = (sigma / np.ptp(view.scene.panels[1].xlim, axis=1))[sigma < 1]
    assert sigma[0] == 10 and sigma[-1] < 0.011 and 0.1 < share.min() < share.max() < 0.35


@pytest.mark.parametrize(
    "options, words",
    [
        ({"sigma_reduce": (1.0, 0.7)}, "low < high"),
        ({"sigma_reduce": (0.7, 1.0, 2.0)}, "from 0.7 to 1.0"),
        ({"sigma_reduse": (0.7, 1.0)}, "Did you mean 'sigma_reduce'"),
        ({"b_size": (1, 5), "presets": {"p": {"bsize": 2}}}, "Did you mean 'b_size'"),
        ({"schedule": []}, "empty"),
    ],
)
def test_a_bad_control_is_explained(options, words):
    with pytest.raises((TypeError, ValueError), match=words):
        lab(RIPPLES, algorithms.shclvnd, **options)


def test_an_error_in_a_rerun_goes_to_the_browser_and_changes_nothing():
    view = lab(RIPPLES, algorithms.shclvnd, b_size=(1, 25), pop_size=10)
    (reply,) = ask(view, "run", b_size=20)
    assert "b_size must be from 1 to pop_size" in reply["error"] and view.values["b_size"] == 3


def test_the_many_seeds_button_reports_the_runs_that_the_seed_slider_shows():
    view = lab(
        RIPPLES,
        algorithms.random_search,
        generations=2,
        seed=130,
        success=lambda r: r.seed % 4 == 0,
    )
    *_, last, done = ask(view, "survey")
    assert last["report"]["text"] == "success in 25 of 100 runs" and "report" not in done
    assert last["report"]["firstSeed"] == 100 and last["report"]["wins"][:2] == [True, False]


def bare(fitness, rng):
    while True:
        x = rng.uniform(fitness.lower, fitness.upper)
        fitness(x)
        yield Step(x)


def loose(fitness, rng):
    while True:
        samples = rng.normal(0, 3, (5, fitness.dim))
        yield Step(samples.tolist(), selected=samples[fitness(samples).argmax()], mean=0, sigma=3)


@pytest.mark.parametrize(
    "algorithm", [bare, loose, partial(algorithms.shclvnd, sigma_reduce=1e-200)]
)
@pytest.mark.parametrize("dim", [1, 2, 40])
@pytest.mark.filterwarnings("ignore::course_lib.core.OutsideBounds")
def test_any_generator_gets_a_picture(algorithm, dim):
    view = lab(Problem(lambda x: 7, [(-1, 1)] * dim), algorithm, generations=4)
    assert len(pack(view.scene)["captions"]) == 4 and png(view.still(), dpi=20).startswith(
        b"\x89PNG"
    )


def test_a_function_that_fails_beyond_its_bounds_can_still_be_drawn():
    def f(x):
        assert abs(x[0]) < 25
        return x[0] ** 2

    view = lab(
        Problem(f, (-10, 10)),
        algorithms.shclvnd,
        distribution="uniform",
        mu_move=0.01,
        generations=3,
    )
    assert np.isfinite(view.scene.panels[0].limits(1)).all()


def test_a_race_shares_one_clock_and_gives_each_method_its_own_settings():
    methods = {"bell": algorithms.shclvnd, "luck": bare}
    view = lab({"a": RIPPLES, "b": problems.weighted()}, methods, budget=600, b_size=(1, 9))
    view.set(landscape="b", b_size=5)
    assert [panel.title for panel in view.scene.panels[:2]] == ["bell", "luck"]
    assert view.scene.clock[-1] == 600 and len(layer(view, "selected").rows(-1)) == 5


def test_the_stored_output_is_a_still_picture_with_steady_text():
    data, metadata = lab(RIPPLES, algorithms.shclvnd, generations=5, title="T")._repr_mimebundle_()
    assert data["image/png"].startswith(b"\x89PNG") and data["text/plain"] == "Lab: T"
    pixels = np.asarray(Image.open(io.BytesIO(data["image/png"])).convert("RGB"), dtype=int)
    assert np.mean(np.ptp(pixels[: int(0.8 * len(pixels))], axis=2) > 60) > 0.003  # not just axes
    assert "shifted f" in metadata["image/png"]["alt"]


def test_sliders_stop_at_round_values_and_at_their_ends():
    assert Slider(0.7, 1.0).stops()[:3] == [0.7, 0.705, 0.71]
    assert Slider(1, 4).stops() == [1, 2, 3, 4]
    assert {0.001, 0.0123, 1.0} <= set(Slider(0.001, 1.0, log=True).stops(0.0123))


def test_a_listing_is_the_real_body_under_a_plain_signature():
    text = listing(algorithms.shclvnd)
    assert text.startswith("def shclvnd(fitness, rng, *, pop_size=200,")
    assert text.endswith("# (11), (12)")
