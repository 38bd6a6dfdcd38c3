"""The canvas alone, in a page of its own."""

import numpy as np
import pytest

from course_lib.views.bundle import script, stylesheet
from course_lib.views.export.squeeze import squeeze
from course_lib.views.scene import Layer, Panel, Scene

SHOW = """async ([parts, style]) => {
  const host = document.querySelector("div");
  host.style.cssText = `width: 600px; ${style}`;
  window.stage = new Stage((name, point) => (window.clicked = point));
  stage.clickable = ["at"];
  host.replaceChildren(stage.canvas);
  stage.prepare(unpack(await decode(parts)));
  stage.draw(0);
}"""

# Where on the screen the dot is, judged by the canvas's own pixels: nothing else is opaque.
DOT = """() => {
  const { canvas } = stage, box = canvas.getBoundingClientRect();
  const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
  let [x, y, n] = [0, 0, 0];
  for (let i = 0; i < data.length / 4; i++) {
    if (!data[4 * i + 3]) continue;
    [x, y, n] = [x + (i % canvas.width), y + Math.floor(i / canvas.width), n + 1];
  }
  return [box.x + (x / n / canvas.width) * box.width, box.y + (y / n / canvas.height) * box.height];
}"""


@pytest.fixture(scope="module")
def page(browser):
    page = browser.new_page(viewport={"width": 1400, "height": 900})
    page.set_content("<div></div>")
    page.add_style_tag(content=stylesheet())
    page.add_script_tag(content=script("stage.js"))
    page.add_script_tag(
        content=f"(() => {{ {script('decode.js')}; window.decode = decode }})()",
    )
    yield page
    page.close()


def show(page, style):
    dot = Layer("points", np.array([[0.8, 0.3]]), size=6)
    main = Panel([dot], xlim=(0, 1), ylim=(0, 1), axes=False, click="at")
    page.evaluate(SHOW, [squeeze(Scene([[main], [Panel([], axes=False)]], [""])), style])


@pytest.mark.parametrize(
    ("style", "factor"),
    [("", 1), ("zoom: 2", 2), ("transform: scale(1.5); transform-origin: 0 0", 1.5)],
)
def test_a_magnified_canvas_is_sharp_and_takes_clicks_in_the_right_place(page, style, factor):
    show(page, style)
    assert page.evaluate("stage.canvas.width") == 600 * factor
    page.mouse.click(*page.evaluate(DOT))
    assert page.evaluate("clicked") == pytest.approx([0.8, 0.3], abs=0.01)


def landscape(height=0.5, top=1, role="landscape", weight=1):
    line = Layer("line", np.array([[0, 0], [0.5, height], [np.nan, np.nan], [1, 0]]), role)
    below = Panel([], axes=False)
    return squeeze(Scene([[Panel([line], xlim=(0, 1), ylim=(0, top), weight=weight), below]], [""]))


@pytest.mark.parametrize(
    "change", [{}, {"height": 0.6}, {"top": 2}, {"role": "best"}, {"weight": 2}], ids=str
)
def test_a_run_after_another_looks_as_it_does_alone(page, change):
    picture = "stage.canvas.toDataURL()"
    page.evaluate(SHOW, [landscape(**change), ""])
    alone = page.evaluate(picture)
    page.evaluate(SHOW, [landscape(), ""])
    assert (page.evaluate(picture) == alone) == (not change)
    page.evaluate(
        "async parts => { stage.prepare(unpack(await decode(parts))); stage.draw(0) }",
        landscape(**change),
    )
    assert page.evaluate(picture) == alone


def test_a_page_can_set_the_height_and_the_stacking(page):
    for stack in (0, 1):
        show(page, f"--h2b-height: 50vh; --h2b-stack: {stack}")
        assert page.evaluate("[stage.canvas.clientHeight, stage.canvas.height]") == [450, 450]
        first, second = page.evaluate("stage.views.map((view) => view.area)")
        assert (second["y"] > first["y"] + first["h"]) == bool(stack)
        assert 430 < second["y"] + second["h"] <= 450


def test_a_log_axis_that_holds_one_power_of_ten_has_further_numbers(page):
    scene = Scene([[Panel([], xlim=(0, 1), ylim=(1.5, 60), ylog=True)]], [""])
    page.evaluate(
        """() => { const context = CanvasRenderingContext2D.prototype, { fillText } = context;
                   window.written = [];
                   context.fillText = function (...args) {
                     if (this.textAlign === "right") written.push(args[0]);
                     fillText.apply(this, args) } }"""
    )
    page.evaluate(SHOW, [squeeze(scene), ""])
    assert set(page.evaluate("written")) == {"3", "10", "30"}
