"""`Lab`: controls, a function that draws a Scene from their values, and the player."""

import os
import uuid
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, TypeAlias

import anywidget
import traitlets
from matplotlib.figure import Figure

from .bundle import script, stylesheet
from .controls import (
    Control,
    as_control,
    describe,
    most_varied,
    plain_values,
    require_controls,
    settings_from,
)
from .drawn import Drawn, hand_made, searched
from .export.page import save_page
from .export.shelf import Game
from .figures import bundle
from .freeing import track
from .gif import save_gif
from .kernel import on_main_thread, saying_how_to_stop
from .mishaps import Printed, explain
from .outputs import publish, publish_boxes_of
from .scene import Scene
from .search import Search
from .still import still
from .survey import SEEDS
from .tools import stepper
from .tools.kit import Kit
from .tools.prediction import Prediction
from .tools.settings_map import Curves
from .wire import to_wire

# Given the settings, yields ever more complete reports: {"text": str, "wins": list[bool]}.
Survey: TypeAlias = Callable[..., Iterator[dict[str, Any]]]
# Given the payload of `source.ask`, yields reports: JSON, in which bytes may stand anywhere.
Handler: TypeAlias = Callable[[Any], Iterable[dict[str, Any]]]


class Lab(anywidget.AnyWidget):
    """A live picture of `draw(**settings)`, with one control a setting. `lab` makes one for you.

    `presets` maps a button's text to the settings that differ from the opening ones.
    `opens_at` is the playhead's first position, from 0 to 1.

    A lab that remembers earlier moves declares its first `state`, a dict of JSON data. It is
    drawn by `draw(state, **settings)`, which gets a copy to change; the lab keeps that copy
    only if it shows the scene.
    """

    _esm = script("widget.js")
    _css = stylesheet()
    identity = traitlets.Unicode().tag(sync=True)  # the model's id, which anywidget hides
    form = traitlets.Dict().tag(sync=True)
    shown = traitlets.Dict().tag(sync=True, to_json=lambda shown, _lab: to_wire(shown))
    values = traitlets.Dict(help="The controls' values. Observe it, or assign to it.")

    def __init__(
        self,
        draw: Callable[..., Scene] | Search,
        controls: Mapping[str, Any],
        *,
        presets: Mapping[str, Mapping[str, Any]] | None = None,
        title: str = "",
        opens_at: float = 0.3,
        survey: Survey | None = None,
        state: Mapping[str, Any] | None = None,
    ) -> None:
        if not 0 <= opens_at <= 1:
            raise ValueError(f"opens_at must be from 0 to 1, not {opens_at!r}")
        self._draw, self._survey, self.title, self.opens_at = draw, survey, title, opens_at
        self.search = draw if isinstance(draw, Search) else None
        self.controls: dict[str, Control] = {}
        for name, given in controls.items():
            if (control := as_control(name, given)) is None:
                raise ValueError(f"{name} must be a range, a list or a control, not {given!r}")
            self.controls[name] = control
        self.opening: dict[str, Any] = {name: c.value for name, c in self.controls.items()}
        self.presets = {
            str(text): self.opening | plain_values(self.controls, changes)
            for text, changes in (presets or {}).items()
        }
        self.game: Game | None = None  # lets a lab with a state be played with no Python
        self.handlers: dict[str, Handler] = {}
        if survey or self.search:
            self.handlers["survey"] = lambda payload: self.survey_for(payload["values"])
        self.kit = Kit(self.search, self.controls)
        if search := self.search:
            self.handlers["step"] = lambda asked: [
                stepper.answer(search, self.result, self.scene, asked)
            ]
        if maps := self.kit.maps:
            self.handlers["map"] = lambda asked: [maps.answer(asked)]
        with saying_how_to_stop():
            self._drawn = self._compute(self.opening, state)
        identity = uuid.uuid4().hex
        super().__init__(
            model_id=identity,
            identity=identity,
            form=self._form(),
            shown=self._drawn.packed(),
            values=self.opening,
        )
        self._own_layout = self.layout  # a widget too, to be closed with the lab
        self.on_msg(self._receive)
        track(self)
        publish_boxes_of(Lab)

    @property
    def scene(self) -> Scene:
        """The scene on show."""
        return self._drawn.scene

    @property
    def result(self) -> Any:
        """The run on show: a Result, in a race a dict of them, and in a hand-made lab None."""
        return self._drawn.result

    @property
    def state(self) -> dict[str, Any] | None:
        """What the lab remembers of earlier moves, if it has declared a state."""
        return self._drawn.state

    def set(self, **changes: Any) -> None:
        """Move controls from Python."""
        on_main_thread(lambda: self._show_or_tell(changes))
        self.values = dict(self._drawn.values)

    def link(self, name: str, widget: Any, trait: str = "value") -> traitlets.link:
        """Keep the control `name` and another widget in step, both ways, until `.unlink()`."""
        require_controls(self.controls, [name])
        transform = (
            lambda values: settings_from(self.controls, values)[name],
            lambda new: {name: new},
        )
        return traitlets.link((self, "values"), (widget, trait), transform)

    def predict(self, question: str, answers: Mapping[str, str], *, right: str) -> "Lab":
        """Ask before playing. `answers` has a reply for each, which shows after the run."""
        self.kit.prediction = Prediction(question, answers, right)
        self.form = self._form()
        return self

    def step_through(self, generation: int = 0) -> "Lab":
        """Open with the generator's source beside the picture, at the start of `generation`."""
        if self.search is None:
            raise ValueError("only a lab that was made by lab() has a generator to step through")
        first = next(iter(self.result.values())) if self.search.racing else self.result
        self.kit.open_stepper(generation, last=first.history.frames[-1].generation)
        self.form = self._form()
        return self

    def map(self, x: str, y: str, *, curves: Curves | None = None) -> "Lab":
        """Open with a map of success over two sliders. Each of `curves` gives a y for an x."""
        self.kit.open_map(x, y, curves or {})
        self.form = self._form()
        return self

    def scene_for(self, values: Mapping[str, Any]) -> Scene:
        """The scene for these values of the controls. What the lab shows stays as it is."""
        return self._compute(values, self.state).scene

    def survey_for(self, values: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        """The reports of the many-seeds button."""
        if self._survey:
            return self._survey(**settings_from(self.controls, values))
        return self.search.survey(values) if self.search else iter(())

    def still(self, frame: int | None = None) -> Figure:
        """The current run as a matplotlib figure. By default, a prediction veils it."""
        if self.kit.prediction and frame is None:
            return still(self.kit.prediction.veil(self.scene))
        opening = round(self.opens_at * (len(self.scene.captions) - 1))
        return still(self.scene, opening if frame is None else frame)

    def save_html(
        self,
        path: str | os.PathLike[str],
        *,
        megabytes: float = 4,
        seconds: float = 20,
        controls: Sequence[str] | None = None,
        seeds: int = SEEDS,
    ) -> Path:
        """Save the lab as one file that plays in any browser, with no Python; return its path.

        Its controls choose among runs that are computed now. `controls` names those that should
        move, the main one first. Room that is left in `megabytes` is filled with up to five more
        runs for each of `seconds`; no clock is read. `seeds` are run for the many-seeds button.
        """
        return save_page(self, path, megabytes, seconds, controls, seeds)

    def save_gif(
        self, path: str | os.PathLike[str], *, frames: int = 50, width: int = 1000
    ) -> Path:
        """Save the current run as a GIF of at most `frames` frames; return its path."""
        return save_gif(self.scene, path, frames=frames, width=width)

    def __repr__(self) -> str:
        return f"Lab: {self.title}"

    def _ipython_display_(self) -> None:
        track(self)
        publish(*self._repr_mimebundle_())

    def _repr_mimebundle_(self, **kwargs: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widget, and a still picture for a reader who has no kernel."""
        live, _ = super()._repr_mimebundle_(**kwargs) or ({}, {})
        scene = self.kit.prediction.veil(self.scene) if self.kit.prediction else self.scene
        data, metadata = bundle(self.still(), f"{self.title}. {scene.alt}".strip(". ") + ".")
        return live | data | {"text/plain": repr(self)}, metadata

    def _form(self) -> dict[str, Any]:
        used = [self.opening, *self.presets.values()]
        mapped = self.kit.opened == "map"
        return {
            "title": self.title,
            "controls": [describe(n, c, [u[n] for u in used]) for n, c in self.controls.items()],
            "main": self.kit.axes[0] if mapped else most_varied(self.controls, used),
            "opening": self.opening,
            "presets": list(map(list, self.presets.items())),
            "opensAt": self.opens_at,
            "survey": "survey" in self.handlers,
            **self.kit.describe(self.scene),
        }

    def _compute(self, values: Mapping[str, Any], state: Mapping[str, Any] | None) -> Drawn:
        values = self.opening | plain_values(self.controls, values)
        if isinstance(self._draw, Search):
            return searched(self._draw, values)
        return hand_made(self._draw, self.controls, values, state)

    def _show(self, changes: Mapping[str, Any], printed: Printed, request: str = "") -> None:
        with printed:
            drawn = self._compute(self._drawn.values | dict(changes), self.state)
        shown = drawn.packed(printed.text) | {"request": request}
        self._drawn, earlier = drawn, self._drawn
        self.shown = shown | {"number": self.shown.get("number", 0) + 1}  # so that it is news
        del earlier  # only now, since freeing a run takes time

    def _show_or_tell(self, changes: Mapping[str, Any]) -> None:
        """A change from Python may come from a linked widget, where nobody sees what is raised."""
        printed = Printed()
        try:
            self._show(changes, printed)
        except (Exception, KeyboardInterrupt) as error:
            self._reply("", error=explain(error), printed=printed.text)
            raise

    @traitlets.validate("values")
    def _follow_values(self, proposal: Any) -> dict[str, Any]:
        """Run before `values` changes, so that its observers find the new `result`."""
        if proposal.value != self._drawn.values:
            on_main_thread(lambda: self._show_or_tell(proposal.value))
        return dict(self._drawn.values)

    def _receive(self, _widget: Any, message: dict[str, Any], _buffers: Any) -> None:
        on_main_thread(lambda: self._answer(message))

    def _answer(self, message: dict[str, Any]) -> None:
        """Every request from the browser gets an answer, so that the player never waits in vain."""
        kind, request, printed = message["kind"], message["request"], Printed()
        try:
            if kind == "run":
                self._show(message["payload"]["values"], printed, request)
                self.values = dict(self._drawn.values)
            else:
                with printed:
                    for report in self.handlers[kind](message["payload"]):
                        self._reply(request, report=report)
                self._reply(request, printed=printed.text)
        except (Exception, KeyboardInterrupt, SystemExit) as error:
            self._reply(request, error=explain(error), printed=printed.text)

    def _reply(self, request: str, **content: Any) -> None:
        wire = to_wire({"request": request, **content})
        self.send(wire["json"], [wire["buffer"]])
