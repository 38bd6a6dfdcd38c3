// Requests to the Lab of widget.py, and its answers.

// The other half of wire.py.
export function fromWire({ json, buffer: whole }) {
  const { buffer = whole, byteOffset = 0 } = whole ?? {};
  const walk = (item) => {
    if (item === null || typeof item !== "object") return item;
    if (item.$bytes) return new DataView(buffer, byteOffset + item.$bytes[0], item.$bytes[1]);
    for (const key of Object.keys(item)) item[key] = walk(item[key]);
    return item;
  };
  return walk(JSON.parse(json));
}

// ipywidgets' model, of which anywidget shows only a part; or nothing, if the host can't be asked.
export function wholeModel(model) {
  return model.widget_manager?.get_model?.(model.get("identity"))?.catch(() => null);
}

export class Channel {
  // `listener` hears of what this view didn't ask for: receive, fail, showError and sleep.
  constructor(model, listener) {
    Object.assign(this, { model, listener, waiting: new Map(), requests: 0, asleep: false, stops: [] });
    this.view = Math.random().toString(36).slice(2); // one Lab can be displayed twice
    this.listen("change:shown", () => this.onShown(fromWire(model.get("shown"))));
    this.listen("msg:custom", (json, buffers) => this.onReply(fromWire({ json, buffer: buffers?.[0] })));
    this.watchKernel();
  }

  // Resolves when the last report is in; for a "run", to what is now shown.
  ask(kind, payload, onReport) {
    return new Promise((resolve, reject) => {
      const request = `${this.view}-${this.requests++}`;
      this.waiting.set(request, { resolve, reject, onReport });
      try {
        if (this.asleep) this.sleep();
        else this.model.send({ kind, payload, request });
      } catch {
        this.sleep();
      }
    });
  }

  close() {
    for (const stop of this.stops) stop();
  }

  listen(event, action) {
    this.model.on(event, action);
    this.stops.push(() => this.model.off(event, action));
  }

  take(request) {
    const asker = this.waiting.get(request);
    this.waiting.delete(request);
    return asker;
  }

  onShown(shown) {
    const asker = this.take(shown.request);
    if (asker) asker.resolve(shown);
    else this.listener.receive(shown);
  }

  onReply({ request, report, error, printed }) {
    if (report) return this.waiting.get(request)?.onReport?.(report);
    const asker = this.take(request);
    if (!error) return asker?.resolve({ printed });
    const failure = Object.assign(new Error(error), { printed });
    if (asker) asker.reject(failure);
    else if (!request) this.listener.fail(failure);
    else if (request.startsWith(this.view)) this.listener.showError(failure); // from an observer of the run
  }

  // A view outlives its kernel, and a page may hold a stored model that never had one.
  // anywidget has no word for either, so ask the host, if it is one that can be asked.
  async watchKernel() {
    const kernel = this.model.widget_manager?.kernel;
    const check = () => {
      if (kernel.isDisposed || /restarting|terminating|dead/.test(kernel.status)) this.sleep();
    };
    for (const signal of [kernel?.statusChanged, kernel?.disposed]) {
      signal?.connect?.(check);
      this.stops.push(() => signal?.disconnect?.(check));
    }
    if ((await wholeModel(this.model))?.comm_live === false) this.sleep();
  }

  sleep() {
    this.asleep = true;
    this.listener.sleep();
    for (const request of [...this.waiting.keys()]) this.take(request).reject(new Error("Python has stopped."));
  }
}
