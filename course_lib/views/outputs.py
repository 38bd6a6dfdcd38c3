"""Put a lab under its cell so that it reads well with a kernel and without one.

Given one output with both a widget and a picture, JupyterLab and nbconvert choose the widget,
even a dead one. So a lab is three outputs: a line, the picture, and the widget. While the
widget is live, player.css hides the other two.
"""

from collections.abc import Iterator
from typing import Any

from IPython.core.getipython import get_ipython
from IPython.display import publish_display_data
from ipywidgets import Box

WIDGET = "application/vnd.jupyter.widget-view+json"

# The style hides JupyterLab's "model not found". A notebook that isn't trusted loses its styles,
# but then its widgets aren't shown either.
LINE = (
    '<p class="h2b-still"><em>This is a picture of a lab. '
    "To make it live, choose Run ▸ Run All Cells in JupyterLab.</em></p>\n"
    "<style>.jp-OutputArea-child:has(> * > .h2b-still) + * + "
    ":has(> .lm-Panel):not(:has(> .lm-Panel > *)) { display: none }</style>"
)


def publish(data: dict[str, Any], metadata: dict[str, Any]) -> None:
    """Display the parts of a lab's mime bundle."""
    publish_display_data({"text/html": LINE})
    publish_display_data({kind: item for kind, item in data.items() if kind != WIDGET}, metadata)
    publish_display_data({WIDGET: data[WIDGET]})


def publish_boxes_of(kind: type) -> None:
    """From now on, display a box that holds a lab of this class with its first lab's picture."""

    def inside(widget: Any) -> Iterator[Any]:
        yield widget
        for child in widget.children if isinstance(widget, Box) else ():
            yield from inside(child)

    def display_box(box: Any) -> None:
        lab: Any = next((widget for widget in inside(box) if isinstance(widget, kind)), None)
        if hasattr(box, "_ipython_display_"):  # a subclass that has its own way
            box._ipython_display_()
        elif lab is None:
            raise NotImplementedError  # which tells IPython to display it as usual
        else:
            data, metadata = lab._repr_mimebundle_()
            publish(data | {WIDGET: box._repr_mimebundle_()[WIDGET]}, metadata)

    shell: Any = get_ipython()
    if shell is not None:
        shell.display_formatter.ipython_display_formatter.for_type(Box, display_box)


def is_line(output: dict[str, Any]) -> bool:
    """Whether a stored output is the line above a lab's picture."""
    return 'class="h2b-still"' in "".join(output.get("data", {}).get("text/html", ""))
