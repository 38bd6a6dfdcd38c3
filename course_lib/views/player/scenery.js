// The layers of one panel that don't move, such as its landscape. They take the longest to draw,
// and the next run mostly has the same ones, so their pixels are kept.
import { drawLayer } from "./marks.js";

function sameNumbers(a, b) {
  for (let i = 0; i < a.length; i++) if (!Object.is(a[i], b[i])) return false;
  return a.length === b.length;
}

export class Scenery {
  constructor() {
    this.canvas = document.createElement("canvas");
  }

  // Put the layers into the pen's area. `ratio` is the canvas's pixels to one of the pen's.
  draw(pen, layers, ratio) {
    const { ctx, x, y, area, palette } = pen;
    const [left, top, width, height] = [area.x, area.y, area.w, area.h].map((v) => Math.round(v * ratio));
    if (!layers.length || width <= 0 || height <= 0) return;
    const scales = [x, y].map((scale) => [scale.invert(0), scale.low, scale.high, scale.log]);
    const look = JSON.stringify([ratio, area, scales, palette, layers.map((layer) => ({ ...layer, data: null }))]);
    if (look !== this.look || !layers.every((layer, i) => sameNumbers(layer.data, this.data[i]))) {
      Object.assign(this, { look, data: layers.map((layer) => layer.data) });
      Object.assign(this.canvas, { width, height }); // which also clears it
      const own = this.canvas.getContext("2d");
      own.setTransform(ratio, 0, 0, ratio, -left, -top);
      for (const layer of layers) drawLayer({ ...pen, ctx: own }, layer, 0);
    }
    ctx.save();
    ctx.resetTransform();
    ctx.drawImage(this.canvas, left, top);
    ctx.restore();
  }
}
