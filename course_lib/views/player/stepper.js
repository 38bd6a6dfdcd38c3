// One generation, line by line: the code beside the picture. See tools/stepper.py.
import { button, element } from "./dom.js";
import { Picture } from "./picture.js";
import { unpack } from "./unpack.js";

const KEYS = { ArrowDown: 1, ArrowRight: 1, ArrowUp: -1, ArrowLeft: -1 };
const LONG = 100; // characters; such a variable comes last, or it would push the others out of sight
const TOKENS = /("[^"]*"|'[^']*')|(#.*)|\b(def|for|in|while|if|elif|else|and|or|not|yield|from|return|break|continue)\b/;

// A line of Python, with its keywords and its comment set off.
function codeLine(text) {
  const kinds = ["", "", "h2b-comment", "h2b-keyword"]; // `split` gives plain text, then each group
  const parts = text.split(TOKENS).flatMap((part, i) => (part ? [element("span", kinds[i % 4], {}, part)] : []));
  const line = element("div", "", {}, ...parts);
  line.style.setProperty("--indent", text.search(/\S|$/));
  return line;
}

// An old value is left out if it was cut short before the place where it differs.
function variableRow([name, old, now]) {
  const was = old && !(old === now && old.includes("…")) ? `  was ${old}` : "";
  return element("div", "", {}, element("b", "", {}, name), " = ", now, element("span", "h2b-comment", {}, was));
}

export class Stepper {
  static label = "Step through the code";

  constructor(player, { generation, note = "" }) {
    Object.assign(this, { player, stop: 0, wanted: null, opening: generation ?? undefined });
    this.picture = new Picture("h2b-stepped");
    this.code = element("div", "h2b-source", { role: "group", "aria-label": "code: the arrow keys step through it", tabindex: 0 });
    this.code.dataset.lmSuppressShortcuts = "true";
    this.variables = element("div", "h2b-variables", { role: "status" });
    this.place = element("span", "h2b-meaning");
    const buttons = [button("", "↑ Back", () => this.step(-1)), button("h2b-next", "↓ Next line", () => this.step(1))];
    this.bar = element("div", "h2b-row", {}, ...buttons, this.place);
    const listing = element("div", "h2b-listing", {}, this.code, this.variables, this.bar);
    listing.addEventListener("keydown", (event) => {
      if (!(event.key in KEYS) || event.target.matches("select")) return;
      event.preventDefault();
      event.stopPropagation();
      this.step(KEYS[event.key]);
    });
    this.node = element("div", "h2b-stepper", {}, listing, this.picture.node);
    if (note) this.picture.node.append(element("div", "h2b-meaning", {}, note));
  }

  focus() {
    this.code.focus({ preventScroll: true });
  }

  // It has been opened, or the lab shows a new run.
  update() {
    const generation = this.opening ?? this.report?.generation;
    const stayed = this.opening !== undefined || this.frame === this.player.frame;
    this.opening = undefined;
    this.load(stayed ? { generation, stop: this.stop } : { frame: this.player.frame });
  }

  // The playhead has moved.
  follow() {
    if (this.frame !== this.player.frame) this.load({ frame: this.player.frame });
  }

  close() {
    this.wanted = null;
  }

  step(by) {
    if (!this.report || this.outdated) return;
    const { stops, generation, generations } = this.report;
    if (this.stop + by in stops) return this.show(this.stop + by);
    const next = generation + by;
    if (next >= generations[0] && next <= generations[1]) this.load({ generation: next, stop: by > 0 ? 0 : Infinity });
  }

  // As in the player, only the newest request waits.
  async load(where) {
    const { player } = this;
    this.wanted = where;
    this.frame = player.frame;
    this.outdated = true; // only until the report is on show, which is before the request ends
    if (this.busy) return;
    this.busy = true;
    while (this.wanted) {
      const { stop = 0, ...place } = this.wanted;
      this.wanted = null;
      const asked = { values: player.shown.values, method: player.tools.method.value, ...place };
      const worked = await player.ask("step", asked, (report) => this.wanted || this.receive(report, stop));
      this.node.classList.toggle("h2b-stale", !worked);
    }
    this.busy = this.outdated = false;
  }

  receive(report, stop) {
    if (this.player.tools.tool !== this) return;
    this.outdated = false;
    this.report = { ...report, scene: unpack(report.scene) };
    this.lines = new Map(report.code.map(([number, text]) => [number, codeLine(text)]));
    this.code.replaceChildren(...this.lines.values());
    this.stop = Math.min(stop, report.stops.length - 1);
    this.frame = report.frame;
    this.player.transport.move(report.frame);
    this.refresh();
  }

  refresh() {
    if (!this.report) return;
    this.picture.prepare(this.report.scene);
    this.show(this.stop);
  }

  show(stop) {
    this.stop = stop;
    const { lines, variables } = this.report.stops[stop];
    for (const [number, line] of this.lines) line.classList.toggle("h2b-lit", number >= lines[0] && number <= lines[1]);
    const lit = this.lines.get(lines[0]);
    // Only the listing scrolls: `scrollIntoView` would move the page too.
    if (lit) this.code.scrollTop = lit.offsetTop - (this.code.clientHeight - lit.offsetHeight) / 2;
    const isLong = (row) => Number(row.textContent.length > LONG);
    const rows = variables.map(variableRow).sort((a, b) => isLong(a) - isLong(b));
    this.variables.replaceChildren(...(rows.length ? rows : [element("div", "h2b-comment", {}, "no variable has changed")]));
    this.place.textContent = `${stop} of ${this.report.stops.length - 1}`;
    this.picture.draw(stop);
  }
}
