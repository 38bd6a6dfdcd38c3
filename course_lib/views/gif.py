"""A run as an animated GIF, for slides."""

import os
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any

import matplotlib
import numpy as np
from PIL import Image

from ..core import Result
from ..core.limits import whole_number
from .export.squeeze import frame_rate
from .figures import pixels
from .scene import Scene
from .scenes.race import race
from .scenes.standard import standard
from .still import still
from .style import STYLE


def save_gif(
    result: Result | Mapping[str, Result] | Scene,
    path: str | os.PathLike[str],
    *,
    view: Callable[[Any], Scene] | None = None,
    frames: int = 50,
    width: int = 1000,
) -> Path:
    """Save a run, a dict of runs (a race) or a Scene as a GIF that loops; return its path.

    It has at most `frames` evenly spaced frames, `width` pixels wide, and rests on the last.
    """
    frames, width = whole_number("frames", frames, 2), whole_number("width", width, 100)
    path = writable(path)
    if isinstance(result, Scene):
        scene = result
    elif isinstance(result, Result):
        scene = (view or standard)(result)
    elif isinstance(result, Mapping) and {type(run) for run in result.values()} == {Result}:
        scene = (view or race)(result)
    else:
        raise TypeError("the first argument must be a Result, a dict of them by name, or a Scene")
    count = len(scene.captions)
    shown = np.linspace(0, count - 1, min(frames, count)).round().astype(int).tolist()
    pause = max(20, round(1000 * count / frame_rate(scene) / len(shown)))  # milliseconds
    first, *rest = _pictures(scene, shown, width)
    pauses = [pause] * len(rest) + [pause + 1500]
    first.save(path, "gif", save_all=True, append_images=rest, duration=pauses, loop=0)
    return path


def writable(path: str | os.PathLike[str]) -> Path:
    """Refuse a path that can't be a file now, rather than after the work."""
    path = Path(path).expanduser()
    if path.is_dir():
        raise IsADirectoryError(f"{path} is a folder: add the name of a file")
    if not path.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {path.parent}")
    return path


def _pictures(scene: Scene, shown: list[int], width: int) -> Iterator[Image.Image]:
    """All have the last frame's layout, so that the axes stand still while their ticks change."""
    with matplotlib.rc_context(STYLE):
        model = still(scene)
        model.draw_without_rendering()
        for frame in shown:
            figure = still(scene, frame)
            figure.set_layout_engine("none")
            for ax, placed in zip(figure.axes, model.axes, strict=True):
                ax.set_position(placed.get_position())
            for title, placed_title in zip(figure.texts, model.texts, strict=True):
                title.set_position(placed_title.get_position())
            picture = pixels(figure, width / figure.get_figwidth())
            yield picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
