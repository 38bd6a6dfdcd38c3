"""An exercise checks an answer, says what is wrong with it, and never raises."""

import html
import re
import sys
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..core import Array
from ..views.source import listing
from .blanks import Blank, caused_by_blank, filled, has_gap
from .guard import Endless, account, quietly, time_limit

PRINTED_LINES = 8  # of the student's own prints, shown under the verdict
GREY, RED, GREEN = "#9399a3", "#d55e00", "#009e73"


class Wrong(Exception):
    """Raised by a checker, with what the student should hear."""

    trial: Any = None  # for a whole method, the run in which it happened


@dataclass(frozen=True)
class Note:
    """Text that a notebook shows as HTML."""

    text: str
    markup: str

    def __repr__(self) -> str:
        return self.text

    def _repr_html_(self) -> str:
        return self.markup


@dataclass(frozen=True, repr=False)
class Verdict(Note):
    passed: bool

    def __bool__(self) -> bool:
        return self.passed


@dataclass(frozen=True)
class Exercise:
    """`verify(answer)` raises Wrong unless the answer is right. It may return a remark.

    `answer` is a right one. A function is shown as its source, so it may use only `np`
    and what `course_lib` exports. In the texts, `backticks` mark code.
    """

    verify: Callable[..., str | None]
    answer: Any
    clue: str
    explanation: str

    def check(self, answer: Any) -> Verdict:
        """The verdict. Folded below it are the hint and, after an attempt, the solution."""
        return self._verdict(*self._attempt(answer))

    def hint(self) -> Note:
        return Note(self.clue, f"<p>{as_html(self.clue)}</p>")

    def solution(self) -> Note:
        try:
            code = listing(self.answer) if callable(self.answer) else repr(self.answer)
        except OSError:  # it was not defined in a file or a cell
            code = "# The source is not available."
        markup = f"<pre><code>{html.escape(code)}</code></pre><p>{as_html(self.explanation)}</p>"
        return Note(f"{code}\n\n{self.explanation}", markup)

    def _examine(self, answer: Any) -> str | None:
        return self.verify(answer)

    def _attempt(self, answer: Any) -> tuple[Exception | str, str]:
        """A Blank, a Wrong or the remark on a right answer; and what the answer printed."""
        outcome: Exception | str
        notes: list[str] = []
        try:
            with quietly() as printed, time_limit():
                filled(answer)
                if callable(self.answer) and not callable(answer):
                    raise Blank("Pass the function itself, without brackets after its name.")
                outcome = self._examine(answer) or ""
        except (Wrong, Blank) as known:
            outcome = known
            notes = getattr(known, "__notes__", [])
        except (Exception, SystemExit, Endless) as error:
            blank = caused_by_blank(error, answer)
            outcome = Blank() if blank else Wrong(f"Your code {account(error)}")
            notes = getattr(error, "__notes__", [])
        if isinstance(outcome, Wrong) and has_gap(answer):
            outcome = Blank()
        elif isinstance(outcome, Wrong):
            outcome.args = (" ".join([str(outcome), *notes]),)
        return outcome, printed.getvalue()

    def _verdict(self, outcome: Exception | str, printed: str) -> Verdict:
        message = str(outcome)
        hint, solution = fold("Hint", self.hint()), fold("Worked solution", self.solution())
        if isinstance(outcome, Blank):
            message = message or "Replace each `...` and run the cell again."
            opening, colour, below = "Not tried yet.", GREY, hint + self._how_to_ask()
        elif isinstance(outcome, Wrong):
            opening, colour, below = "✗ Not yet.", RED, hint + solution
        else:
            opening, colour, below = "✓ Right.", GREEN, solution
        inside = f"<b>{opening}</b> {as_html(message)}{_prints(printed)}{below}"
        markup = box("h2b-verdict", colour, inside)
        return Verdict(f"{opening} {message}".strip(), markup, isinstance(outcome, str))

    def _how_to_ask(self) -> str:
        """A line in place of the solution. The book finds the exercise by its attribute."""
        module, name = self._home()
        call = f"exercises.{name}.solution()" if name else ".solution()"
        return (
            f'<div data-exercise="{module}:{name}">The worked solution appears here after your '
            f"first attempt. To see it now, run <code>{call}</code>.</div>"
        )

    def _home(self) -> tuple[str, str]:
        """The module that holds this exercise, and its name there, if they can be found."""
        ours = sorted(module for module in sys.modules if module.startswith(f"{__package__}."))
        for module in [getattr(self.verify, "__module__", ""), *ours]:
            for name, value in getattr(sys.modules.get(module), "__dict__", {}).items():
                if value is self:
                    return module, name
        return "", ""


def expect(condition: Any, message: str) -> None:
    if not condition:
        raise Wrong(message)


def numbers(value: Any, shape: tuple[int, ...] = (), what: str = "the result") -> Array:
    """What the student's code returned, as finite floats of this shape."""
    expect(filled(value) is not None, f"I got `None` as {what}. Is a `return` missing?")
    wanted = f"an array of shape `{shape}`" if shape else "one number"
    try:
        array = np.asarray(value)
    except ValueError:
        array = np.array(None)
    expect(
        array.dtype.kind in "fiub",
        f"I expected {wanted} as {what}, not this {type(value).__name__}.",
    )
    expect(array.shape == shape, f"I expected {wanted} as {what}, but got shape `{array.shape}`.")
    expect(np.isfinite(array).all(), f"There is a NaN or an infinity in {what}.")
    return array.astype(float)


def shown(value: Any, digits: int = 3) -> str:
    """Numbers as a message gives them."""
    if not isinstance(value, np.ndarray | np.generic | list | tuple | float):
        return str(value)
    array = np.asarray(value)
    if array.ndim == 0 and array.dtype == bool:
        return str(array)
    if array.ndim == 0:
        number = float(array) + 0  # without the sign of -0.0
        return f"{number:.0f}" if 10**digits <= abs(number) < 1e9 else f"{number:.{digits}g}"
    parts = [shown(part, digits) for part in array[:12]]
    inside = ", ".join(parts) + ", …" * (len(array) > 12)
    return f"({inside}{',' * (len(array) == 1)})" if isinstance(value, tuple) else f"[{inside}]"


def contrasted(got: Any, right: Any) -> tuple[str, str]:
    """Both as text, with enough digits to tell them apart."""
    digits = next((d for d in range(3, 9) if shown(got, d) != shown(right, d)), 3)
    return shown(got, digits), shown(right, digits)


def box(kind: str, colour: str, inside: str) -> str:
    style = f"border-left: 4px solid {colour}; padding: 2px 10px"
    return f'<div class="{kind} mathjax_ignore" style="{style}">{inside}</div>'


def fold(title: str, note: Note) -> str:
    return f"<details><summary>{title}</summary>{note.markup}</details>"


def as_html(text: str) -> str:
    return re.sub(r"`([^`]+)`", r"<code>\1</code>", html.escape(text))


def _prints(printed: str) -> str:
    lines = printed.splitlines()
    if not lines:
        return ""
    first = "\n".join(line[:200] for line in lines[:PRINTED_LINES])
    more = f"\n… and {len(lines) - PRINTED_LINES:,} more lines" * (len(lines) > PRINTED_LINES)
    return f"<div>Your code printed:</div><pre>{html.escape(first)}{more}</pre>"
