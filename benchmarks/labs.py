"""The lab's speed, timed inside the page, in real JupyterLab."""

import sys
import tempfile
from collections.abc import Iterator, Sequence
from importlib import import_module
from pathlib import Path
from statistics import median
from typing import Any

from playwright.sync_api import sync_playwright

from course_lib.commands.places import checkout, lessons

from .timing import Row

sys.path.append(str(checkout() / "tests" / "browser"))
driver = import_module("driver")

CELLS = [
    """from course_lib import algorithms, lab, problems
ours = lab(problems.kvasnicka_shifted(), algorithms.shclvnd, sigma_reduce=(0.7, 1.0, 0.97),
           mu_move=(0.01, 1.0, 0.2), pop_size=50)
ours""",
    """%matplotlib inline
from IPython.display import display
from ipywidgets import interact
from matplotlib import pyplot as plt
from course_lib.views.still import still
plt.close(plt.figure())  # loads the inline backend
@interact(sigma_reduce=(0.9, 1.0, 0.005))
def plain(sigma_reduce=0.97):
    display(still(ours.scene_for({"sigma_reduce": sigma_reduce}), 60))""",
]
ROUNDS = 9
PROBES = (Path(__file__).parent / "probes.js").read_text(encoding="utf-8")


def rows() -> Iterator[Row]:
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as home,
        driver.serve(Path(folder), Path(home)) as server,
        sync_playwright() as playwright,
    ):
        browser = driver.launch(playwright)

        def opened(name: str) -> Any:
            page = browser.new_page(viewport={"width": 1280, "height": 720})
            notebook = driver.Notebook(page, *server, name)
            page.evaluate(PROBES)
            return notebook

        driver.write_notebook(Path(folder) / "speed.ipynb", *CELLS)
        yield from _one_lab(opened("speed.ipynb"))
        yield from _main_line(opened(path.name) for path in lessons()[:10])


def _probe(node: Any, name: str) -> float:
    return float(median(node.evaluate(f"node => probes.{name}(node)")))


def _with_range(figures: Sequence[float], decimals: int) -> str:
    middle, low, high = (f"{pick(figures):.{decimals}f}" for pick in (median, min, max))
    return f"{middle} ({low} to {high})"


def _one_lab(notebook: Any) -> Iterator[Row]:
    notebook.command("notebook:run-all-cells")
    lab, plain = (notebook.page.locator(kind) for kind in (".h2b-lab", ".widget-interact"))
    rounds = []
    for _ in range(ROUNDS):  # they take turns, since the machine's speed may change
        plain.locator("img").scroll_into_view_if_needed()
        slow = _probe(plain, "interact")
        driver.LabView(lab).show()
        rounds.append((_probe(lab, "rerun"), slow))
    ours, theirs = zip(*rounds, strict=True)
    ratios = [slow / quick for quick, slow in rounds]
    yield Row("slider to picture, SHCLVND", f"{_with_range(ours, 0)} ms")
    yield Row(
        "the same with `interact`",
        f"{_with_range(theirs, 0)} ms, {_with_range(ratios, 1)} times as long",
    )
    yield Row("an empty round trip to the kernel", f"{_probe(lab, 'roundTrip'):.0f} ms")
    yield Row("scrubbing: time to draw a frame", f"{_probe(lab, 'scrub'):.1f} ms")
    yield Row("playback", f"{_probe(lab, 'play'):.0f} frames a second")
    yield Row("its Run 100 seeds button", f"{_probe(lab, 'survey') / 1000:.2f} s")
    first, whole = (ms / 1000 for ms in lab.evaluate("node => probes.map(node)"))
    yield Row(
        "its map of the settings", f"a first one in {first:.2f} s, every cell in {whole:.1f} s"
    )
    notebook.close()


def _main_line(notebooks: Iterator[Any]) -> Iterator[Row]:
    times, rates = {}, {}
    for number, notebook in enumerate(notebooks):
        for lab in notebook.run_all():
            name = f'"{lab.show().title}" in lesson {number}'
            lab.uncover()
            if lab.root.locator(".h2b-controls input[type=range]").count():
                times[name] = _probe(lab.root, "rerun")
            if lab.root.locator(".h2b-play").is_visible():
                rates[name] = _probe(lab.root, "play")
        notebook.close()
    yield Row(f"slider to picture, {len(times)} labs of lessons 0 to 9", _spread(times, "ms", True))
    yield Row(f"playback, {len(rates)} of those", _spread(rates, "frames a second", False))


def _spread(figures: dict[str, float], unit: str, high_is_slow: bool) -> str:
    slowest = sorted(figures, key=figures.__getitem__, reverse=high_is_slow)[:3]
    named = ", ".join(f"{name} ({figures[name]:.0f})" for name in slowest)
    return f"a median of {median(figures.values()):.0f} {unit}; the slowest are {named}"
