// The canvas: lay out a scene's panels, and draw them at a playhead.
// A page may set two CSS variables: --h2b-height, the canvas's height, and --h2b-stack, 1 or 0 for
// whether the columns are stacked. After changing either, or a zoom, it fires "resize" on the lab
// or on the window.
import { drawAxes, plotArea, scale } from "./axes.js";
import { element, paletteOf } from "./dom.js";
import { drawLayer } from "./marks.js";
import { Scenery } from "./scenery.js";
import { frameAt } from "./unpack.js";

const NARROW = 560; // pixels, below which the columns are stacked

// Each panel with its cell, and the height of them all.
function arrange(scene, width, stacked) {
  const usual = Math.max(300, Math.min(width * 0.46, 520, window.innerHeight * 0.5));
  const total = scene.widths.reduce((a, b) => a + b);
  const cells = [];
  let [x, y] = [0, 0];
  scene.columns.forEach((column, i) => {
    const w = stacked ? width : (width * scene.widths[i]) / total;
    const tall = column.length > 1 || column[0].square || i === 0;
    const h = stacked ? (tall ? 300 : 190) : usual * scene.height;
    const weights = column.reduce((sum, panel) => sum + panel.weight, 0);
    if (!stacked) y = 0;
    for (const panel of column) {
      cells.push({ panel, x, y, w, h: (h * panel.weight) / weights });
      y += cells.at(-1).h;
    }
    if (!stacked) x += w;
  });
  return { cells, height: Math.round(y) };
}

function limitsAt(limits, head, other) {
  if (limits.length === 2) {
    return other ? [Math.min(limits[0], other[0]), Math.max(limits[1], other[1])] : limits;
  }
  const [i, j] = [2 * Math.floor(head), 2 * Math.ceil(head)];
  return [0, 1].map((k) => limits[i + k] + (limits[j + k] - limits[i + k]) * (head % 1));
}

export class Stage {
  constructor(onClick) {
    this.canvas = element("canvas", "h2b-canvas", { role: "img" });
    this.backdrop = document.createElement("canvas"); // all that doesn't move, drawn once
    this.canvas.addEventListener("click", (event) => {
      const [px, py] = this.position(event);
      const hit = this.target([px, py]);
      if (hit) onClick(hit.panel.click, [hit.pen.x.invert(px), hit.pen.y.invert(py)]);
    });
    this.canvas.addEventListener("mousemove", (event) => {
      this.canvas.style.cursor = this.target(this.position(event)) ? "crosshair" : "";
    });
    this.sceneries = []; // one a panel
    this.views = [];
    this.clickable = [];
  }

  // Screen pixels to one of the canvas's own: not 1 if an ancestor is zoomed or scaled.
  magnification() {
    return this.canvas.getBoundingClientRect().width / parseFloat(getComputedStyle(this.canvas).width) || 1;
  }

  position({ clientX, clientY }) {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top].map((distance) => distance / this.magnification());
  }

  // Give the canvas its size, and return the panels' cells.
  layOut(scene, width) {
    const stack = getComputedStyle(this.canvas).getPropertyValue("--h2b-stack").trim();
    const { cells, height: natural } = arrange(scene, width, stack ? stack === "1" : width < NARROW);
    this.canvas.style.height = `var(--h2b-height, ${natural}px)`;
    const height = this.canvas.clientHeight || natural;
    this.ratio = window.devicePixelRatio * Number(this.magnification().toFixed(3));
    for (const canvas of [this.canvas, this.backdrop]) {
      const size = [Math.round(width * this.ratio), Math.round(height * this.ratio)];
      if (canvas.width !== size[0] || canvas.height !== size[1]) [canvas.width, canvas.height] = size;
    }
    return cells.map((cell) => ({ ...cell, y: (cell.y * height) / natural, h: (cell.h * height) / natural }));
  }

  target([px, py]) {
    return this.views.find(
      ({ panel, area: { x, y, w, h } }) =>
        this.clickable.includes(panel.click) && px >= x && px <= x + w && py >= y && py <= y + h,
    );
  }

  // Call when the scene, the size or the theme has changed.
  prepare(scene, ghost) {
    const width = this.canvas.clientWidth;
    Object.assign(this, { scene, ghost, views: [], palette: paletteOf(this.canvas) });
    if (!width) return;
    const cells = this.layOut(scene, width);
    this.font = Math.max(12, Math.min(16, width / 66));
    this.canvas.setAttribute("aria-label", scene.alt);
    const ctx = this.cleared(this.backdrop);
    const earlier = ghost?.columns.flat() ?? [];
    this.views = cells.map((cell, i) => {
      const { panel } = cell;
      const alike = ["xlabel", "ylabel", "ylog"].every((key) => earlier[i]?.[key] === panel[key]);
      const view = { panel, area: plotArea(panel, cell, this.font), before: alike ? earlier[i] : null };
      view.fixed = panel.xlim.length === 2 && panel.ylim.length === 2;
      const moving = panel.layers.findIndex((layer) => layer.moves);
      view.settled = !view.fixed ? 0 : moving < 0 ? panel.layers.length : moving;
      view.pen = this.pen(ctx, view, 0);
      if (view.fixed) {
        drawAxes(view.pen, panel, view.area);
        this.sceneries[i] ??= new Scenery();
        this.sceneries[i].draw(view.pen, panel.layers.slice(0, view.settled), this.ratio);
      }
      return view;
    });
  }

  draw(head) {
    if (!this.views.length) return;
    const ctx = this.cleared(this.canvas);
    ctx.save();
    ctx.resetTransform();
    ctx.drawImage(this.backdrop, 0, 0);
    ctx.restore();
    const ghostHead = this.ghost && frameAt(this.ghost, this.scene.clock[Math.floor(head)]);
    for (const view of this.views) {
      const pen = (view.pen = this.pen(ctx, view, head));
      if (!view.fixed) drawAxes(pen, view.panel, view.area);
      this.clipped(pen, () => {
        const layers = view.panel.layers.slice(view.settled);
        const scenery = Math.max(0, layers.findIndex((layer) => layer.moves));
        for (const layer of layers.slice(0, scenery)) drawLayer(pen, layer, head);
        for (const layer of view.before?.layers ?? []) {
          const look = { role: "ghost", dashed: true, trail: 0, fill: layer.size ? 0 : 0.4 };
          if (layer.ghost) drawLayer(pen, { ...layer, ...look }, ghostHead);
        }
        for (const layer of layers.slice(scenery)) drawLayer(pen, layer, head);
      });
    }
  }

  pen(ctx, { panel, area, before }, head) {
    const [x0, x1] = limitsAt(panel.xlim, head, panel.xfits && before?.xlim);
    const [y0, y1] = limitsAt(panel.ylim, head, panel.yfits && before?.ylim);
    const x = scale(x0, x1, area.x, area.x + area.w, panel.xlog);
    const y = scale(y0, y1, area.y + area.h, area.y, panel.ylog);
    return { ctx, x, y, area, palette: this.palette, font: this.font };
  }

  cleared(canvas) {
    const ctx = canvas.getContext("2d");
    ctx.setTransform(this.ratio, 0, 0, this.ratio, 0, 0);
    ctx.clearRect(0, 0, canvas.width / this.ratio + 1, canvas.height / this.ratio + 1);
    return ctx;
  }

  clipped({ ctx, area }, action) {
    ctx.save();
    ctx.beginPath();
    // On whole pixels: a clip with soft edges slows down all that is drawn inside it.
    ctx.rect(...[area.x, area.y, area.w, area.h].map((v) => Math.round(v * this.ratio) / this.ratio));
    ctx.clip();
    action();
    ctx.restore();
  }
}
