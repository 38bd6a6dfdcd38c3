"""The stepper, the map and a prediction, as a student handles them in real JupyterLab."""

import re

from playwright.sync_api import expect

SETUP = """
from course_lib import Step, lab, problems

def bell(fitness, rng, *, mu_move=0.2, sigma_reduce=0.9):
    mu, sigma = fitness.centre, 0.5 * fitness.width
    while True:
        samples = rng.normal(mu, sigma, (10, fitness.dim))
        best = samples[fitness(samples).argmax()]
        yield Step(samples, selected=best, mean=mu, sigma=sigma)
        mu = mu + mu_move * (best - mu)
        sigma = sigma * sigma_reduce

def shown():
    ripples = problems.kvasnicka_shifted()
    return lab(ripples, bell, sigma_reduce=(0.7, 1.0), mu_move=(0.0, 1.0), generations=30)
"""
QUESTION = 'shown().predict("Where?", {"left": "Yes, <b>left</b>.", "right": "No."}, right="left")'


def steps_by_keyboard(lab):
    lit, values = lab.root.locator(".h2b-lit"), lab.root.locator(".h2b-variables")
    caption = lab.root.locator(".h2b-stepped .h2b-caption")
    canvas = lab.root.locator(".h2b-stepped .h2b-canvas")
    lab.seek(0)
    lab.button("Step through the code").press("Enter")
    expect(caption).to_contain_text("generation 0")
    pictures = set()
    for words in ["mu, sigma =", "while", "samples =", "best =", "yield", "mu = mu", "sigma = sig"]:
        lab.page.keyboard.press("ArrowDown")
        expect(lit).to_contain_text(words)
        pictures.add(canvas.evaluate("c => c.toDataURL()"))
    assert len(pictures) == 5  # `while` and `yield` make nothing
    expect(values).to_have_text(re.compile(r"sigma = \[9\] +was \[10\]"))
    lab.page.keyboard.press("ArrowDown")
    expect(caption).to_contain_text("generation 1 ")
    lab.page.keyboard.press("ArrowUp")
    expect(lit).to_contain_text("sigma = sig")

    lab.press("sigma-reduce", "Home")
    expect(values).to_contain_text("sigma = [7]")
    lab.slider("playhead").press("End")
    expect(caption).to_contain_text("generation 29")
    lab.button("Play").click()
    expect(lab.root.locator(".h2b-stepper")).to_have_count(0)
    assert lab.inked() > 0.01

    lab.seek(0.5)
    lab.root.get_by_label("speed").select_option("0.1")
    lab.button("Play").click()
    lab.button("Step through the code").click()  # while the film plays: it opens at the playhead
    expect(caption).to_contain_text(re.compile(r"generation (1[5-9]|2[0-8]) "))


def maps(lab):
    chart = lab.root.locator(".h2b-chart .h2b-canvas")
    expect(lab.root.locator(".h2b-chart .h2b-caption")).to_contain_text("a cell")
    expect(lab.root.locator(".h2b-chart .h2b-legend")).to_contain_text("rule")
    lab.press("learning rate", "End")  # while the map is at work
    lab.button("Stop").click()
    expect(lab.button("Go on")).to_be_visible()
    box = chart.bounding_box()
    chart.click(position={"x": 0.25 * box["width"], "y": 0.75 * box["height"]})
    lab.settle()
    assert float(lab.slider("sigma-reduce").get_attribute("aria-valuetext")) < 0.8
    assert float(lab.slider("learning rate").get_attribute("aria-valuetext")) < 0.3
    expect(lab.root.locator(".h2b-film .h2b-caption")).to_contain_text("generation 29")
    expect(lab.button("Go on")).to_be_visible()


def predicts(lab):
    reply = lab.root.locator(".h2b-reply")
    expect(lab.root.locator("[data-name=mu_move] output")).to_have_text("0.2")  # as it was asked
    expect(lab.button("Play")).to_be_hidden()
    assert lab.caption == "" and lab.root.locator(".h2b-controls").evaluate("node => node.inert")
    lab.button("B right").press("Enter")
    lab.button("A left").click()
    expect(reply).to_contain_text("You chose B")
    assert "generation 0" in lab.caption
    blind = lab.picture()
    lab.root.get_by_label("speed").select_option("4")
    lab.button("Play").click()
    expect(reply).to_have_text("✗ Not B. No.")
    lab.seek(0)
    assert lab.picture() != blind  # the curves now show what is still to come
    lab.root.locator(".h2b-answer").first.click()
    expect(reply).to_have_text("✓ A is right. Yes, <b>left</b>.")


def test_the_three_tools(open_in_window):
    chart = 'shown().map("sigma_reduce", "mu_move", curves={"rule": lambda keep: 1 - keep})'
    moved = f"asking = {QUESTION}; asking.set(mu_move=0.9); asking"
    labs = open_in_window("tools.ipynb", SETUP, "shown()", moved, chart).run_all()
    for use, lab in zip([steps_by_keyboard, predicts, maps], labs, strict=True):
        use(lab.show())


def test_a_lab_whose_script_loads_late_asks_its_question_and_answers(open_in_window):
    late = """
from course_lib.views.widget import Lab
Lab._esm = "await new Promise((resolve) => setTimeout(resolve, 2500));" + Lab._esm
"""
    (lab,) = open_in_window("late.ipynb", SETUP, late, QUESTION).run_all()
    lab.show().button("A left").click()
    lab.press("sigma-reduce", "Home")
    assert lab.runs > 0


def test_the_stepper_steps_as_soon_as_it_shows_and_puts_a_long_value_last(open_in_window):
    source = """
import time
from course_lib import Step, lab, problems

def carry(fitness, rng):
    words, x = "long " * 30, fitness.centre
    while True:
        yield Step(x, score=fitness(x), words=words)

def slow_to_end(asked):
    yield from step(asked)
    time.sleep(3)

view = lab(problems.sphere(1), carry, generations=3).step_through()
step, view.handlers["step"] = view.handlers["step"], slow_to_end
view"""
    (lab,) = open_in_window("long.ipynb", source).run_all()
    expect(lab.root.locator(".h2b-stepped")).to_contain_text("about to begin")
    lab.button("↓ Next line").click()
    expect(lab.root.locator(".h2b-variables > *")).to_have_text(
        [re.compile("^x = "), re.compile("^words = long")]
    )
