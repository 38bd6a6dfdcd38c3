"""Make and show the still figures of a lesson."""

import io
from typing import Any

import matplotlib
from IPython.display import display
from matplotlib import pyplot as plt
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, NullLocator
from PIL import Image

from ..studies.tables import as_text
from .style import STYLE, colour

__all__ = ["colour", "figure", "png", "show"]


def figure(columns: int = 1, rows: int = 1, **options: Any) -> tuple[Figure, Any]:
    """`plt.subplots` in the course's style, which it sets for the rest of the notebook."""
    matplotlib.rcParams.update(STYLE)
    options.setdefault("figsize", (8 if columns == 1 else 10, 0.6 + 2.8 * rows))
    return plt.subplots(rows, columns, **options)


def show(fig: Figure, alt: str) -> None:
    """Display a figure, with `alt` as the words for a reader who can't see it.

    JupyterLab gives an image output no alt text, so the words also stand below it.
    """
    data, metadata = bundle(fig, alt)
    plt.close(fig)
    display(data, metadata=metadata, raw=True)
    caption = f'<small class="h2b-figure-caption">{as_text(alt)}</small>'
    display({"text/html": caption, "text/plain": alt}, raw=True)


def bundle(fig: Figure, alt: str) -> tuple[dict[str, Any], dict[str, Any]]:
    """The data and metadata of a notebook output."""
    about = {"alt": alt, "width": round(fig.get_figwidth() * 90)}
    return {"image/png": png(fig), "text/plain": alt}, {"image/png": about}


def png(fig: Figure, dpi: int = 110) -> bytes:
    """The figure with a palette of 256 colours, which makes the file a third of the size."""
    _label_short_log_axes(fig)
    picture, small = pixels(fig, dpi), io.BytesIO()
    picture.quantize(256, Image.Quantize.MAXCOVERAGE, kmeans=1).save(small, "png")
    return small.getvalue()


def pixels(fig: Figure, dpi: float) -> Image.Image:
    """The figure as an image. Not by `savefig`, which draws a figure with a layout twice."""
    own_canvas, own_dpi = fig.canvas, fig.dpi
    try:
        canvas = FigureCanvasAgg(fig)
        fig.dpi = dpi
        with matplotlib.rc_context(STYLE):
            rgba, size = canvas.print_to_buffer()
    finally:
        fig.dpi = own_dpi
        fig.set_canvas(own_canvas)
    return Image.frombytes("RGBA", size, rgba).convert("RGB")


def _label_short_log_axes(fig: Figure) -> None:
    """Across less than two powers of ten, matplotlib gives one label or a pile of them."""
    for axis in (axis for ax in fig.axes for axis in (ax.xaxis, ax.yaxis)):
        low, high = sorted(axis.get_view_interval())
        if isinstance(axis.get_major_locator(), LogLocator) and high < 100 * low:
            axis.set_major_locator(LogLocator(subs=(1, 3) if high > 10 * low else (1, 2, 5)))
            axis.set_major_formatter("{x:g}")
            axis.set_minor_locator(NullLocator())
