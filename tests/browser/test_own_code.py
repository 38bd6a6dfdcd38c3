"""A lab around a student's own code, and among other widgets."""

from playwright.sync_api import expect

MINE = """\
import warnings
from course_lib import Step, lab, problems

def mine(fitness, rng, *, bug="none"):
    for generation in range(100):
        x = rng.uniform(fitness.lower, fitness.upper)
        if generation == 50 and bug == "index":
            x[7] = 0
        if generation == 3 and bug == "chatty":
            print("from $5 to $10")
            warnings.warn("careful")
        while generation == 9 and bug == "loop": pass
        fitness(x)
        yield Step(x)
"""
BUGS = """lab(problems.sphere(1), mine, bug=["none", "index", "chatty", "loop"],
    title="from $5 to $10")"""
FIRST_RUN = 'lab(problems.sphere(1), mine, bug="loop")'
LINKED = """
import ipywidgets
view = lab(problems.sphere(1), mine)
slider = ipywidgets.IntSlider(max=99)
view.link("seed", slider)
ipywidgets.VBox([slider, view])
"""


def test_errors_prints_and_an_endless_loop(open_in_window):
    notebook = open_in_window("bugs.ipynb", MINE, BUGS)
    (lab,) = notebook.run_all()
    page, menu, error = notebook.page, lab.root.get_by_label("bug"), lab.root.locator(".h2b-error")
    interrupt = page.locator("[data-command='notebook:interrupt-kernel']")

    menu.select_option("index")
    for words in ("IndexError", "line 8, in mine:  x[7] = 0", "generation 50", "bug='index'"):
        expect(error).to_contain_text(words)
    expect(lab.root.get_by_text("Old picture")).to_contain_text("with bug none")

    menu.select_option("loop")
    expect(lab.root.get_by_text("Interrupt Kernel")).to_be_visible()
    expect(page.locator(".jp-Notebook-ExecutionIndicator")).to_have_attribute("data-status", "busy")
    interrupt.click()
    for words in ("Interrupted", "line 12", "generation 9"):
        expect(error).to_contain_text(words)
    expect(lab.root.get_by_text("Interrupt Kernel")).to_have_count(0)

    menu.select_option("chatty")
    lab.settle()
    printed = lab.root.locator(".h2b-printed")
    expect(printed).to_contain_text("UserWarning: careful (Cell In[1], line 11)")
    expect(printed).to_contain_text("from $5 to $10")
    expect(lab.root.get_by_text("Old picture")).to_have_count(0)
    assert lab.root.locator(".h2b-title").inner_text() == "from $5 to $10"

    page.locator(".jp-Cell .cm-content").nth(1).fill(FIRST_RUN)
    page.keyboard.press("Control+Enter")
    expect(page.get_by_text("Still running")).to_be_visible()
    interrupt.click()
    expect(page.get_by_text("In generation 9 of mine")).to_be_visible()
    expect(page.get_by_text("Still running")).to_have_count(0)


def test_linked_in_a_box_shown_twice_and_freed(open_notebook):
    count = "import gc; print('labs:', sum(type(o).__name__ == 'Lab' for o in gc.get_objects()))"
    cells = (MINE, LINKED, "display(view)", "lab(problems.sphere(1), mine)", count)
    notebook = open_notebook("linked.ipynb", *cells, height=2600)
    page = notebook.page
    boxed, displayed, _ = notebook.run_all()
    boxed.press("seed", "End")
    expect(page.locator(".widget-readout")).to_have_text("99")
    page.locator(".widget-readout").fill("42")
    page.keyboard.press("Enter")
    for lab in (boxed, displayed):
        expect(lab.slider("seed")).to_have_attribute("aria-valuetext", "42")

    for cell in (2, 3, 3, 3, 4):
        page.evaluate(f"jupyterapp.shell.currentWidget.content.activeCellIndex = {cell}")
        notebook.command("notebook:run-cell")
    expect(page.locator(".jp-OutputArea").last).to_have_text("labs: 2")
    displayed.press("seed", "Home")
    expect(page.locator(".widget-readout")).to_have_text("0")
