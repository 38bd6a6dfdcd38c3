"""Run one lesson and stock its labs: `python -m course_lib.book.labs NOTEBOOK BYTES EFFORT OUT`."""

import gc
import json
import sys
from pathlib import Path
from typing import Any
from unittest import mock

# A draft has few runs and few seeds, for a quick look at the pages.
EFFORTS: dict[str, dict[str, int]] = {"full": {}, "draft": {"stops": 2, "spare": 0, "seeds": 1}}
MOST_BYTES = 1_500_000  # for one lab


def is_lab(output: dict[str, Any]) -> bool:
    """Whether a stored output is a lab's still picture."""
    data = output.get("data", {})
    return "image/png" in data and "".join(data.get("text/plain", "")).startswith("Lab: ")


def stock_labs(path: Path, size: float, effort: str) -> list[dict[str, Any]]:
    """The stored runs of each lab that the lesson displays, within `size` bytes in all."""
    from IPython.core.interactiveshell import InteractiveShell
    from traitlets.config import Config

    from ..views.export.plan import Effort
    from ..views.export.shelf import as_json
    from ..views.export.stock import stock
    from ..views.widget import Lab

    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    code = [cell for cell in cells if cell["cell_type"] == "code"]
    counts = [sum(map(is_lab, cell["outputs"])) for cell in code]
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shown: list[Lab] = []
    stocked: list[dict[str, Any]] = []
    with (
        mock.patch.object(Lab, "_ipython_display_", lambda lab: shown.append(lab), create=True),
        mock.patch.object(shell, "enable_gui"),
        mock.patch("course_lib.views.figures.png", return_value=b""),  # the notebook has them
    ):
        for number, (cell, count) in enumerate(zip(code, counts, strict=True), 1):
            if len(stocked) == sum(counts):
                break
            result = shell.run_cell("".join(cell["source"]))
            if error := result.error_before_exec or result.error_in_exec:
                raise SystemExit(f"code cell {number} raised {type(error).__name__}: {error}")
            if len(shown) != count:
                raise SystemExit(
                    f"code cell {number} shows {len(shown)} labs, but {count} are stored: "
                    f"run `python start.py refresh {path.stem}`"
                )
            # Now, before later cells rebind its names. What one lab leaves, the others share.
            while shown:
                lab = shown.pop(0)
                sharers = 1 if lab.game else sum(counts) - len(stocked)  # a game can't be thinned
                share = min(size / sharers, MOST_BYTES)
                stocked.append(stock(lab, share, Effort(**EFFORTS[effort])))
                size -= len(as_json(stocked[-1]))
    return stocked


if __name__ == "__main__":
    gc.set_threshold(50_000)  # runs make many objects and few cycles
    labs = stock_labs(Path(sys.argv[1]), float(sys.argv[2]), sys.argv[3])
    Path(sys.argv[4]).write_text(json.dumps(labs, default=lambda item: item.tolist()))
