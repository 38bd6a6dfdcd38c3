"""Film the README's picture, in which the mouse drags sigma-reduce: `python photograph.py FILE`."""

import io
import sys
import tempfile
from pathlib import Path

import numpy as np
from driver import Notebook, launch, serve
from PIL import Image
from playwright.sync_api import sync_playwright

# Places along the slider: down from its upper end and back, slowly where the bell changes most.
DOWN = 1 - 0.36 * np.linspace(0, 1, 18) ** 1.5
PLACES = [*DOWN, *DOWN[-2:0:-1]]
PAUSE, REST = 130, 900  # milliseconds: for each picture, and at both ends


def dragged(lab):
    """A picture of the lab at each of the slider's places."""
    box, mouse = lab.slider("sigma-reduce").bounding_box(), lab.page.mouse
    knob = box["height"] / 2
    for i, place in enumerate(PLACES):
        mouse.move(box["x"] + knob + place * (box["width"] - 2 * knob), box["y"] + knob)
        if i == 0:
            mouse.down()
        lab.settle()
        yield Image.open(io.BytesIO(lab.root.screenshot())).convert("RGB")


def save(pictures, path):
    """With one palette for all, a GIF stores only the pixels that change."""
    sample = Image.fromarray(np.vstack([pictures[0], pictures[len(DOWN) // 2]]))
    palette = sample.quantize(255, Image.Quantize.MAXCOVERAGE, kmeans=2)
    first, *rest = (p.quantize(palette=palette, dither=Image.Dither.NONE) for p in pictures)
    pauses = [REST if i in (0, len(DOWN) - 1) else PAUSE for i in range(len(pictures))]
    first.save(path, save_all=True, append_images=rest, duration=pauses, loop=0)


if __name__ == "__main__":
    with (
        tempfile.TemporaryDirectory() as folder,
        tempfile.TemporaryDirectory() as home,
        serve(Path(folder), Path(home)) as server,
        sync_playwright() as playwright,
    ):
        browser = launch(playwright)
        page = browser.new_page(viewport={"width": 1280, "height": 800})
        lab = Notebook(page, *server, "07_shclvnd.ipynb").first_lab()
        lab.seek(0.2)
        save(list(dragged(lab)), sys.argv[1])
