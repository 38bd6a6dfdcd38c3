"""A lab as one HTML file that needs nothing else."""

import html
import math
import os
from collections.abc import Sequence
from pathlib import Path

from ...core.limits import whole_number
from ..bundle import script, stylesheet
from ..controls import require_controls
from ..gif import writable
from ..survey import SEEDS
from .plan import Effort
from .shelf import Stockable, as_json
from .stock import stock

PAGE = """<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<link rel="icon" href="data:,">
<style>
body {{ max-width: 1200px; margin: 0 auto; padding: 8px; }}
{style}</style>
<div id="lab"><p>{alt}</p><p>It needs JavaScript to play.</p></div>
<script>{player}</script>
<script>{start}</script>
</html>
"""


def save_page(
    lab: Stockable,
    path: str | os.PathLike[str],
    megabytes: float,
    seconds: float,
    controls: Sequence[str] | None,
    seeds: int,
) -> Path:
    """Check the arguments of `Lab.save_html`, and write its page."""
    names = [controls] if isinstance(controls, str) else controls
    require_controls(lab.controls, names or ())
    if not (0 < megabytes < math.inf and seconds >= 0):
        raise ValueError(
            f"megabytes must be above 0 and seconds at least 0, not {megabytes} and {seconds}"
        )
    seeds = min(whole_number("seeds", seeds, least=0), SEEDS)
    effort = Effort(spare=5 * seconds, seeds=seeds)
    path = writable(path)
    path.write_bytes(page(lab, megabytes * 1e6, effort, names).encode())
    return path


def page(lab: Stockable, size: float, effort: Effort, controls: Sequence[str] | None) -> str:
    """The page, of at most `size` bytes."""
    fixed = {
        "title": html.escape(lab.form["title"] or "Lab"),
        "alt": html.escape(lab.kit.prediction.question if lab.kit.prediction else lab.scene.alt),
        "style": stylesheet(),
        "player": player(),
    }
    room = size - len(PAGE.format(**fixed, start=start("lab", {})).encode())
    return PAGE.format(**fixed, start=start("lab", stock(lab, room, effort, controls)))


def player() -> str:
    """The player as a classic script, since a browser refuses modules from file://."""
    return f'(() => {{\n"use strict";\n{script("stored.js")}\nwindow.h2bPlay = play;\n}})();\n'


def start(element_id: str, stored: dict[str, object]) -> str:
    """The script that puts a stocked lab in place of an element's contents."""
    return f"h2bPlay(document.getElementById({as_json(element_id)}), {as_json(stored)});"
