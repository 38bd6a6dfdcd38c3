"""A lab through a student's ordinary day: a reload, a restart, tomorrow morning, an export."""

import subprocess
import sys

import nbformat
from driver import LabView, write_notebook
from playwright.sync_api import expect

SETUP = """
import time
from course_lib import Step, lab, problems

def walk(fitness, rng, *, pause=0):
    time.sleep(pause)
    while True:
        x = rng.uniform(fitness.lower, fitness.upper)
        fitness(x)
        yield Step(x)
"""
LAB = "lab(problems.sphere(1), walk, generations=20, pause=(0, 600, 0))"
HOW = "To make it live, choose Run ▸ Run All Cells"


def assert_is_a_picture(page):
    expect(page.locator(".jp-OutputArea img")).to_be_visible()
    expect(page.get_by_text(HOW).locator("visible=true")).to_have_count(1)
    assert page.locator(".h2b-lab").count() == 0
    assert page.locator(".jp-OutputArea").last.inner_text().strip().count("\n") == 0


def assert_is_live(page):
    lab = LabView(page.locator(".h2b-lab"))
    expect(lab.canvas).to_be_visible()
    before = lab.picture()
    lab.press("seed", "ArrowRight")
    assert lab.picture() != before
    expect(page.locator(".jp-OutputArea img")).to_be_hidden()
    expect(page.get_by_text(HOW).locator("visible=true")).to_have_count(0)
    return lab


def assert_is_asleep(lab):
    expect(lab.root.get_by_text(HOW)).to_be_visible()
    expect(lab.slider("seed")).to_be_disabled()
    expect(lab.button("Run 100 seeds")).to_be_disabled()
    expect(lab.root).not_to_have_attribute("aria-busy", "true")
    assert lab.root.locator(".h2b-error").is_hidden() and lab.inked() > 0.01


def test_saved_reloaded_restarted_and_reopened(open_notebook, jupyter):
    notebook = open_notebook("day.ipynb", SETUP, LAB)
    page = notebook.page
    notebook.run_all()
    assert_is_live(page)
    notebook.command("docmanager:save")

    page.reload()  # the same kernel
    lab = assert_is_live(page)
    expect(lab.slider("seed")).to_have_attribute("aria-valuetext", "2")

    lab.slider("pause").press("End")  # a restart in the middle of a rerun
    expect(lab.root).to_have_attribute("aria-busy", "true")
    notebook.restart()
    assert_is_asleep(lab)
    expect(lab.slider("pause")).to_have_attribute("aria-valuetext", "0")
    lab.button("step forward").click()
    assert "generation 7" in lab.caption

    notebook.run_all()
    lab = assert_is_live(page)
    notebook.command("docmanager:save")
    notebook.command("kernelmenu:shutdown")
    assert_is_asleep(lab)

    tomorrow = open_notebook("day.ipynb")
    expect(tomorrow.page.get_by_text("model not found")).to_be_hidden()
    expect(tomorrow.page.get_by_text("model not found")).to_have_count(1)
    assert_is_a_picture(tomorrow.page)
    tomorrow.run_all()
    assert_is_live(tomorrow.page)
    for one in (notebook, tomorrow):  # JupyterLab logs what it hasn't found
        one.errors[:] = [error for error in one.errors if "model not found" not in error]

    sent = nbformat.read(jupyter[0] / "day.ipynb", 4)
    sent.cells[0].source += "# changed elsewhere, and so not trusted"
    nbformat.write(sent, jupyter[0] / "sent.ipynb")
    assert_is_a_picture(open_notebook("sent.ipynb").page)


def test_a_lab_inside_boxes_is_a_picture_tomorrow(open_in_window):
    boxes = f"""
from ipywidgets import HBox, Label, VBox
display(HBox([Label("no lab")]))
VBox([Label("above"), HBox([{LAB}])])"""
    notebook = open_in_window("boxed.ipynb", SETUP, *boxes.rsplit("\n", 1))
    page = notebook.page
    notebook.run_all()
    assert_is_live(page)
    for words in ("no lab", "above"):
        expect(page.locator(".widget-label", has_text=words)).to_be_visible()
    notebook.command("docmanager:save")
    notebook.put_away()

    notebook.open("boxed.ipynb")
    expect(page.get_by_text("model not found")).to_have_count(2)
    expect(page.get_by_text("model not found").last).to_be_hidden()
    assert_is_a_picture(page)
    notebook.errors[:] = [error for error in notebook.errors if "model not found" not in error]


def test_exported_by_nbconvert_and_read_offline(browser, tmp_path):
    write_notebook(tmp_path / "a.ipynb", SETUP, LAB)
    command = [sys.executable, "-m", "nbconvert", "--execute", "--to", "html", "a.ipynb"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    with browser.new_context(offline=True) as context:
        page = context.new_page()
        page.route(lambda url: not url.startswith("file:"), lambda route: route.abort())
        page.goto((tmp_path / "a.html").as_uri())
        assert_is_a_picture(page)
