// One slide: which cells it has, and how they are made to fit.
import { jupyter } from "./jupyter.js";
import { group, viewOf } from "./views.js";

// slides.css is written for this size, which is then scaled to the screen.
const [WIDTH, HEIGHT] = [1024, 576];
const [LOW_PICTURE, HIGH_PICTURE] = [280, 520];
const SMALLEST = 0.4; // a slide that is too full even at this scale scrolls
const LARGEST = 1.25; // for a slide that has no picture to fill it

// Each slide's cells: `steps` has those of its first sight, and then those of each fragment.
export function outline(notebook) {
  const slides = [];
  const kindOf = (cell) => cell.model.getMetadata("slideshow")?.slide_type;
  const isStart = (cell) => ["slide", "subslide"].includes(kindOf(cell));
  const isHeading = (cell) => cell.model.type === "markdown" && cell.model.sharedModel.getSource().startsWith("#");
  const starts = notebook.widgets.some(isStart) ? isStart : isHeading;
  let slide = { cells: [], steps: [[]], notes: [] };
  for (const cell of notebook.widgets) {
    if (starts(cell) && slide.steps.flat().length) {
      slides.push(slide);
      slide = { cells: [], steps: [[]], notes: [] };
    }
    slide.cells.push(cell);
    if (kindOf(cell) === "fragment") slide.steps.push([cell]);
    else if (kindOf(cell) === "notes") slide.notes.push(cell);
    else if (kindOf(cell) !== "skip") slide.steps.at(-1).push(cell);
  }
  return [...slides, slide];
}

// The largest number from `low` to `high` that passes `test`, which is left applied.
function largest(low, high, test) {
  if (test(high)) return high;
  for (let i = 0; i < 7; i++) {
    const middle = (low + high) / 2;
    if (test(middle)) low = middle;
    else high = middle;
  }
  test(low);
  return low;
}

export class Slide {
  constructor({ steps }, notebook) {
    this.steps = steps.map((cells) => cells.map((cell) => viewOf(cell, notebook)));
    this.views = this.steps.flat();
    this.panel = group("h2b-slide", ...this.views);
    this.node = this.panel.node;
    // A lab grows when its stepper opens, a fold when it is clicked, an output when it arrives.
    this.resizes = new ResizeObserver(() => {
      cancelAnimationFrame(this.timer);
      this.timer = requestAnimationFrame(() => this.fit());
    });
    this.resizes.observe(this.node);
  }

  attach(frame) {
    this.frame = frame;
    jupyter.Widget.attach(this.panel, frame);
    this.resizes.observe(frame);
    this.fitted = null;
    this.fit();
  }

  detach() {
    jupyter.Widget.detach(this.panel);
  }

  dispose() {
    this.resizes.disconnect();
    this.panel.dispose();
  }

  reveal(step) {
    this.steps.forEach((views, i) => views.forEach((view) => view.toggleClass("h2b-later", i > step)));
  }

  get closedFold() {
    return this.node.querySelector(".h2b-text:not(.h2b-later) details:not([open])");
  }

  // Scale the slide until it fits with low pictures; then give the pictures the room that is left.
  fit() {
    const { node, frame } = this;
    if (!node.isConnected) return;
    const [width, height] = [frame.offsetWidth, frame.offsetHeight];
    const full = Math.min(width / WIDTH, height / HEIGHT);
    const fits = (share, picture) => {
      const scale = full * share;
      node.style.width = `${width / scale}px`;
      node.style.setProperty("--h2b-share", share);
      node.style.setProperty("--h2b-scale", scale);
      node.style.setProperty("--h2b-height", `${Math.floor(picture)}px`);
      return node.offsetHeight * scale <= height && !this.tooWide();
    };
    const most = node.querySelector("canvas, img") ? 1 : LARGEST;
    const share = largest(SMALLEST, most, (value) => fits(value, LOW_PICTURE));
    const picture = largest(LOW_PICTURE, HIGH_PICTURE / share, (value) => fits(share, value));
    node.dataset.share = share.toFixed(2);
    frame.classList.toggle("h2b-overfull", !fits(share, picture));

    const fitted = [width, height, share, picture].join();
    if (fitted === this.fitted) return;
    this.fitted = fitted;
    // Labs draw again on this. On the window, it would wake every editor of the notebook too.
    for (const lab of node.querySelectorAll(".h2b-lab")) lab.dispatchEvent(new Event("resize"));
  }

  tooWide() {
    const boxes = this.node.querySelectorAll(".jp-RenderedMarkdown, .jp-RenderedMarkdown pre, .jp-OutputArea-output, .cm-scroller");
    return [...boxes].some((box) => box.scrollWidth > box.clientWidth + 2);
  }
}
