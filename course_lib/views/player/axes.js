// Scales, ticks and the frame around a panel.

const RAISED = { "-": "⁻", 0: "⁰", 1: "¹", 2: "²", 3: "³", 4: "⁴", 5: "⁵", 6: "⁶", 7: "⁷", 8: "⁸", 9: "⁹" };
const FAR = 2e4; // pixels; a canvas slows down on strokes that reach much further

export function scale(low, high, from, to, log) {
  const warp = (v) => (log ? Math.log10(v) : v);
  const start = warp(low);
  const slope = (to - from) / (warp(high) - start);
  const map = (v) => Math.max(-FAR, Math.min(FAR, from + (warp(v) - start) * slope));
  map.invert = (pixel) => {
    const v = start + (pixel - from) / slope;
    return log ? 10 ** v : v;
  };
  map.exact = (v) => from + (warp(v) - start) * slope;
  return Object.assign(map, { low: Math.min(low, high), high: Math.max(low, high), log });
}

function powerLabel(k) {
  if (k >= -2 && k <= 3) return String(Number(`1e${k}`));
  return `10${[...String(k)].map((c) => RAISED[c]).join("")}`;
}

function numberLabel(value) {
  const extreme = value !== 0 && (Math.abs(value) >= 1e6 || Math.abs(value) < 1e-3);
  const label = extreme ? value.toExponential().replace("e+", "e") : String(value);
  return label.replaceAll("-", "−");
}

// Whether an axis is long enough to have its ticks at powers of ten.
const spansPowers = ({ low, high, log }) => log && high / low > 20;

// About `count` round values, each with its label; but more, rather than one that gives no scale.
function ticks(axis, count, whole) {
  const wanted = roundValues(axis, count, whole);
  const found = wanted.length > 1 ? wanted : roundValues(axis, 4, whole);
  if (found.length !== 1 || !spansPowers(axis)) return found;
  const beside = [0.3, 3].map((times) => Number((times * found[0][0]).toPrecision(1)));
  return [...found, ...beside.filter((v) => axis.low <= v && v <= axis.high).map((v) => [v, numberLabel(v)])];
}

function roundValues(axis, count, whole) {
  const { low, high } = axis;
  const found = [];
  if (spansPowers(axis)) {
    const step = Math.ceil(Math.log10(high / low) / count);
    for (let k = Math.ceil(Math.log10(low) / step) * step; 10 ** k <= high; k += step) {
      found.push([10 ** k, powerLabel(k)]);
    }
    return found;
  }
  const rough = Math.max((high - low) / count, whole ? 1 : 0);
  if (!(rough > 0 && rough < Infinity)) return found;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find((k) => k * power >= rough * 0.8);
  const first = Math.ceil(low / step - 1e-9);
  for (let i = 0; i < 40 && (first + i) * step <= high + step * 1e-9; i++) {
    const value = Number(((first + i) * step).toPrecision(10));
    found.push([value, numberLabel(value)]);
  }
  return found;
}

// The same for an axis of exponents, which is labelled with their powers of ten.
function powerTicks({ low, high }, count, whole) {
  const found = ticks({ low: 10 ** low, high: 10 ** high, log: true }, count, whole);
  return found.map(([value, label]) => [Math.log10(value), label]);
}

// The plotting area of a panel that has `cell` to itself.
export function plotArea(panel, cell, font) {
  const left = panel.axes ? font * (panel.ylabel ? 4.7 : 3.9) : 4;
  const bottom = panel.axes ? font * (panel.xlabel ? 2.85 : 1.6) : 4;
  const top = panel.title ? font * 1.5 : font * 0.5;
  const area = { x: cell.x + left, y: cell.y + top, w: cell.w - left - font, h: cell.h - top - bottom };
  if (panel.square) {
    const side = Math.min(area.w, area.h);
    area.x += (area.w - side) / 2;
    area.y += (area.h - side) / 2;
    area.w = area.h = side;
  }
  return area;
}

export function drawAxes(pen, panel, area) {
  const { ctx, x, y, palette, font } = pen;
  const [bottom, middle] = [area.y + area.h, area.x + area.w / 2];
  const write = (text, px, py, align, room) => {
    ctx.textAlign = align;
    ctx.fillText(text, px, py, room);
  };
  ctx.fillStyle = palette.ink;
  ctx.textBaseline = "middle";
  ctx.font = `600 ${font}px system-ui, sans-serif`;
  write(panel.title, middle, area.y - font * 0.75, "center", area.w + 2 * font);
  if (!panel.axes) return;
  ctx.font = `${font}px system-ui, sans-serif`;
  ctx.beginPath();
  const [xTicks, yTicks] = [panel.xpower, panel.ypower].map((power) => (power ? powerTicks : ticks));
  const digits = 2 + Math.max(0, Math.log10(Math.max(Math.abs(x.low), Math.abs(x.high)) / (x.high - x.low)));
  const room = font * Math.max(4.5, 2.6 + 0.75 * digits, 1.5 + 0.75 * Math.log10(Math.abs(x.high) + 1));
  for (const [value, label] of xTicks(x, Math.max(2, area.w / room), panel.whole_x)) {
    ctx.moveTo(x(value), area.y);
    ctx.lineTo(x(value), bottom + 4);
    const rightmost = area.x + area.w + font - ctx.measureText(label).width / 2; // the cell ends there
    write(label, Math.min(x(value), rightmost), bottom + font * 0.95, "center");
  }
  let widest = 0;
  for (const [value, label] of yTicks(y, Math.max(2.5, area.h / (font * 2.4)), panel.whole_y)) {
    ctx.moveTo(area.x - 4, y(value));
    ctx.lineTo(area.x + area.w, y(value));
    write(label, area.x - 7, y(value), "right", font * 3.1);
    widest = Math.max(widest, ctx.measureText(label).width);
  }
  ctx.lineWidth = 1;
  ctx.strokeStyle = palette.grid;
  ctx.stroke();
  ctx.strokeStyle = palette.landscape;
  ctx.strokeRect(area.x, area.y, area.w, area.h);
  write(panel.xlabel, middle, bottom + font * 2.15, "center", area.w + 2 * font);
  ctx.save();
  ctx.translate(area.x - font * (widest > 2 * font ? 4.1 : 3.3), area.y + area.h / 2);
  ctx.rotate(-Math.PI / 2);
  write(panel.ylabel, 0, 0, "center", area.h + font);
  ctx.restore();
}
