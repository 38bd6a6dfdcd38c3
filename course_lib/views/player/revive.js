// anywidget drops every message to a model whose script took over two seconds to load, as it may
// during Run All on a slow machine. Such a lab would show no question and never answer a slider.
import { wholeModel } from "./channel.js";

export async function reviveIfDeaf(model) {
  const whole = await wholeModel(model);
  if (!whole?.comm) return;
  try {
    await whole._handle_comm_msg?.({ content: { data: {} } }); // a message that says nothing
  } catch {
    const anyModel = Object.getPrototypeOf(whole);
    const { _handle_comm_msg: handle } = Object.getPrototypeOf(anyModel); // ipywidgets' own
    whole.comm.on_msg(handle.bind(whole));
    whole.comm.send({ method: "request_state" }); // for what was dropped
  }
}
