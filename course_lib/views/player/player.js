// A whole lab. It gets its runs from a `source`, which may be a kernel or stored data:
//   source.run(values) resolves to { values, scene, printed }
//   source.ask(kind, payload, onReport) reaches `Lab.handlers[kind]`, or their stored answers
//   source.covered(tool, values), if stored: the nearest values for which that tool has an answer
import { makeControl, valueText } from "./controls.js";
import { button, element, same, watchTheme } from "./dom.js";
import { Notices } from "./notices.js";
import { Picture } from "./picture.js";
import { Prediction } from "./prediction.js";
import { Survey } from "./survey.js";
import { Tools } from "./tools.js";
import { Transport } from "./transport.js";
import { frameAt, unpack } from "./unpack.js";

export class Player {
  constructor(host, form, first, source) {
    Object.assign(this, { form, source, values: first.values, ghost: null, wanted: null });
    this.build();
    host.append(this.root);
    this.shown = { values: first.values, scene: unpack(first.scene) };
    this.showValues();
    this.notices.say(this.notices.printed, first.printed);
    this.present(this.openingFrame());
    if (this.prediction) this.showPrediction();
    queueMicrotask(() => this.begin()); // once the source is ready

    const refresh = () => this.refresh();
    let width = this.root.clientWidth;
    this.resizes = new ResizeObserver(() => {
      if (width === this.root.clientWidth) return;
      width = this.root.clientWidth;
      requestAnimationFrame(refresh); // not now: a new height would set this observer off again
    });
    this.resizes.observe(this.root);
    this.unwatchTheme = watchTheme(this.root, refresh);
    this.root.addEventListener("resize", refresh);
    window.addEventListener("resize", (this.onResize = refresh));
  }

  // A second view, such as a slide, asks a question afresh, so it needs the settings that it is about.
  begin() {
    const { form } = this;
    if (!this.prediction && form.opened) this.tools.open(form.opened);
    if (this.prediction && !same(this.values, form.opening)) this.request(form.opening, { reset: true });
  }

  destroy() {
    this.transport.pause();
    this.resizes.disconnect();
    this.unwatchTheme();
    window.removeEventListener("resize", this.onResize);
    this.wanted = null;
    this.root.remove();
  }

  build() {
    const { form } = this;
    this.film = new Picture("h2b-film", (name, point) => this.click(name, point));
    this.film.stage.clickable = form.controls.filter((c) => c.kind === "point").map((c) => c.name);
    this.transport = new Transport((head) => this.draw(head));
    this.survey = new Survey(() => this.runSurvey(), (values) => this.request(values));
    this.controls = form.controls.map((control) => ({
      name: control.name,
      ...makeControl(control, (value, finished) => this.change(control.name, value, finished)),
    }));
    this.controls.find(({ name }) => name === form.main)?.node.classList.add("h2b-main");
    this.presets = form.presets.map(([text, values]) =>
      button("h2b-preset", text, () => this.request(values, { replay: true })),
    );
    const reset = button("h2b-reset", "Reset", () => this.request(form.opening, { reset: true }));
    this.tools = new Tools(this, form.tools);
    this.prediction = form.prediction && new Prediction(form.prediction, () => this.showPrediction());
    this.desk = element("div", "h2b-desk", { "data-tool": "" }, this.film.node, this.prediction?.node ?? "");
    this.notices = new Notices();
    const buttons = [...Object.values(this.tools.buttons), form.survey ? this.survey.button : "", reset];
    const actions = element("span", "h2b-row h2b-actions", {}, ...buttons);
    reset.hidden = Boolean(form.frozen);
    const nodes = (fixed) => this.controls.filter((c) => Boolean(c.fixed) === fixed).map((c) => c.node);
    this.root = element(
      "div",
      "h2b-lab mathjax_ignore tex2jax_ignore", // dollar signs stay text
      { role: "group", "aria-label": form.title, "data-runs": 0 },
      element("div", "h2b-row", {}, element("strong", "h2b-title", {}, form.title), ...this.presets),
      element("div", "h2b-controls", {}, ...nodes(false)),
      form.frozen ? element("div", "h2b-note h2b-frozen", {}, form.note) : element("div", "h2b-fixed", {}, ...nodes(true)),
      this.notices.status,
      this.notices.error,
      this.notices.old,
      this.desk,
      element("div", "h2b-row h2b-playback", {}, this.transport.node, actions),
      this.survey.node,
      this.notices.printed,
      ...(form.note && !form.frozen ? [element("div", "h2b-meaning h2b-note", {}, form.note)] : []),
    );
  }

  get frame() {
    return Math.floor(this.transport.head);
  }

  // Until the question is answered, the controls can be read but not moved.
  showPrediction() {
    const { stage } = this.prediction;
    this.root.dataset.prediction = stage;
    for (const node of this.root.querySelectorAll(".h2b-controls, .h2b-preset, .h2b-actions, .h2b-film")) {
      node.inert = stage === "asked";
    }
    this.refresh();
  }

  openingFrame() {
    if (this.prediction) return 0;
    return Math.round(this.form.opensAt * (this.shown.scene.captions.length - 1));
  }

  // All through one drag, the ghost stays the run from before it.
  change(name, value, finished) {
    if (!same(value, this.values[name])) {
      this.request({ ...this.values, [name]: value }, { keepGhost: this.dragging === name });
    }
    this.dragging = finished ? null : name;
  }

  click(name, point) {
    const { lower, upper } = this.form.controls.find((control) => control.name === name);
    const rounded = lower.map((low, i) => {
      const decimals = 3 - Math.floor(Math.log10(upper[i] - low));
      const near = Number(point[i].toFixed(Math.max(0, Math.min(20, decimals))));
      return Math.max(low, Math.min(upper[i], near)); // a panel may show more than the box
    });
    this.change(name, rounded, true);
  }

  // One request is under way at a time, and only the newest waits: a fast drag leaves no backlog.
  async request(values, how = {}) {
    if (this.notices.asleep) return;
    const keepGhost = how.keepGhost && (this.wanted?.keepGhost ?? true);
    this.wanted = { ...how, keepGhost, values };
    this.values = values;
    this.showValues();
    if (this.busy) return;
    this.setBusy(true);
    while (this.wanted) {
      const wanted = this.wanted;
      this.wanted = null;
      const worked = await this.attempt(async () => this.receive(await this.source.run(wanted.values), wanted));
      if (!worked) this.markOld(true);
    }
    this.setBusy(false);
    this.tools.update();
  }

  receive({ values, scene, printed }, { keepGhost, replay, reset } = {}) {
    const before = this.shown;
    const { head, last } = this.transport;
    this.shown = { values, scene: unpack(scene) };
    this.markOld(false);
    this.notices.say(this.notices.error, "");
    this.notices.say(this.notices.printed, printed);
    if (!keepGhost && !same(values, before.values)) this.ghost = before;
    if (reset || this.ghost?.values.landscape !== values.landscape) this.ghost = null;
    if (!this.wanted && !same(values, this.values)) {
      this.values = values;
      this.showValues();
    }
    if (reset) this.transport.pause();
    if (reset) this.transport.poster = true;
    // The playhead keeps its time, also through a run that ends too soon to reach it.
    const time = this.held?.head === head ? this.held.time : before.scene.clock[Math.min(last, Math.floor(head))];
    const kept = frameAt(this.shown.scene, time);
    this.held = reset || replay ? null : { head: kept, time };
    this.present(reset ? this.openingFrame() : replay ? 0 : kept);
    if (replay) this.transport.play();
    this.root.dataset.runs++;
    if (!this.busy) this.tools.update(); // the change was made in Python
  }

  async runSurvey() {
    const { values } = this;
    if (this.surveying) return;
    this.surveying = true;
    this.survey.button.setAttribute("aria-disabled", true);
    const worked = await this.ask("survey", { values }, (report) => {
      this.survey.show(report, values);
      this.survey.compare(this.values);
    });
    this.survey.button.removeAttribute("aria-disabled");
    this.surveying = false;
    if (worked && !this.survey.missing) this.prediction?.reveal();
  }

  // `source.ask`, with errors, prints and a long wait shown in the lab. Resolves to whether it worked.
  ask(kind, payload, onReport) {
    return this.attempt(async () => {
      const { printed } = await this.source.ask(kind, payload, (report) => {
        this.notices.expect();
        onReport?.(report);
      });
      if (printed) this.notices.say(this.notices.printed, printed);
      if (this.notices.old.hidden) this.notices.say(this.notices.error, "");
    });
  }

  async attempt(action) {
    this.notices.expect(+1);
    try {
      await action();
      return true;
    } catch (error) {
      this.showError(error);
      return false;
    } finally {
      this.notices.expect(-1);
    }
  }

  showError({ message, printed }) {
    if (this.notices.asleep) return;
    this.notices.say(this.notices.error, message);
    this.notices.say(this.notices.printed, printed);
  }

  // A change that was made from Python has failed.
  fail(error) {
    this.showError(error);
    this.markOld(true);
  }

  markOld(old) {
    if (old && this.notices.asleep) return;
    const was = this.differences(this.shown.values, this.values).join(", ");
    this.notices.say(this.notices.old, old ? `Old picture: the last run that worked${was && `, with ${was}`}.` : "");
    this.root.classList.toggle("h2b-old", old);
  }

  // The kernel is gone. The run on show still plays; what needs Python is taken away.
  sleep() {
    this.wanted = null;
    this.values = this.shown.values;
    this.showValues();
    this.markOld(false);
    this.notices.sleep();
    this.tools.open(null);
    this.film.stage.clickable = [];
    this.root.classList.add("h2b-asleep");
    const needy = ":is(.h2b-controls, .h2b-actions) :is(input, select, button), .h2b-preset";
    for (const input of this.root.querySelectorAll(needy)) input.disabled = true;
  }

  // In words, the controls in which `values` differs from `others`.
  differences(values, others) {
    const changed = this.form.controls.filter(({ name }) => !same(values[name], others[name]));
    return changed.map(({ name, label }) => `${label} ${valueText(values[name])}`);
  }

  setBusy(busy) {
    this.busy = busy;
    this.root.setAttribute("aria-busy", busy);
  }

  showValues() {
    for (const { name, show } of this.controls) show(this.values[name]);
    this.form.presets.forEach(([, values], i) => {
      const active = this.controls.every(({ name }) => same(values[name], this.values[name]));
      this.presets[i].setAttribute("aria-pressed", active);
    });
    this.survey.compare(this.values);
  }

  refresh() {
    this.present(this.transport.head);
    this.tools.tool?.refresh();
  }

  present(head) {
    const disguise = (scene) => this.prediction?.disguise(scene) ?? scene;
    const scene = disguise(this.shown.scene);
    const was = this.ghost && this.differences(this.ghost.values, this.shown.values);
    const label = was && `before: ${was.slice(0, 2).join(", ") || "the same"}${was.length > 2 ? ", …" : ""}`;
    this.film.prepare(scene, this.ghost && { scene: disguise(this.ghost.scene), label });
    this.transport.load(scene.captions.length, scene.rate, head);
  }

  draw(head) {
    this.film.draw(head);
    this.tools.follow();
    if (head === this.transport.last) queueMicrotask(() => this.prediction?.reveal());
  }
}
