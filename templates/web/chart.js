// A trace in its band, which can be zoomed; and a channel's small plot.

import { button, el, redraw, shape } from "./dom.js";
import { t } from "./words.js";

const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM, ROWS_AROUND_WORST] = [250, 46, 12, 26, 40, 30];
const ends = (values) => [Math.min(...values), Math.max(...values)];

function ticks(low, high, most) {
  const rough = (high - low || 1) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => Number(((first + n) * step).toPrecision(8)));
}

function cut(line, [from, to]) {
  const crossing = (x) => {
    const next = line.findIndex((point) => point[0] > x);
    if (next < 1) return [];
    const [[x0, y0], [x1, y1]] = line.slice(next - 1, next + 1);
    return [[x, y0 + ((y1 - y0) * (x - x0)) / (x1 - x0)]];
  };
  return [...crossing(from), ...line.filter(([x]) => x >= from && x <= to), ...crossing(to)];
}

function plot(data, range, say) {
  const width = Math.max(300, Math.min(640, innerWidth - 70));
  const [measured, lower, upper, earlier] = [data.measured, data.lower, data.upper, data.earlier].map((line) => cut(line ?? [], range));
  const [low, high] = ends([...measured, ...lower, ...upper, ...earlier].map((point) => point[1]));
  const margin = (high - low || 1) * 0.06;
  const x = (value) => LEFT + ((value - range[0]) / (range[1] - range[0] || 1)) * (width - LEFT - RIGHT);
  const y = (value) => HEIGHT - BOTTOM - ((value - low + margin) / (high - low + 2 * margin)) * (HEIGHT - BOTTOM - TOP);
  const points = (line) => line.map((point) => `${x(point[0]).toFixed(1)},${y(point[1]).toFixed(1)}`).join(" ");
  return shape("svg", { viewBox: `0 0 ${width} ${HEIGHT}`, role: "img", "aria-label": say(data.title), "data-range": range.join(" ") },
    shape("polygon", { class: "band", points: points([...lower, ...upper.toReversed()]) }),
    ticks(low, high, 5).map((tick) => [shape("line", { x1: LEFT, x2: width - RIGHT, y1: y(tick), y2: y(tick) }), shape("text", { x: LEFT - 6, y: y(tick) + 4, "text-anchor": "end" }, String(tick))]),
    ticks(...range, width / 80).map((tick) => shape("text", { x: x(tick), y: HEIGHT - 24, "text-anchor": "middle" }, String(tick))),
    shape("polyline", { class: "earlier", points: points(earlier) }),
    shape("polyline", { points: points(measured) }),
    data.worst && data.worst[0] >= range[0] && data.worst[0] <= range[1] && shape("circle", { cx: x(data.worst[0]), cy: y(data.worst[1]), r: 6 }),
    shape("text", { x: 0, y: 12 }, say(data.y_label)),
    shape("text", { x: width / 2, y: HEIGHT - 5, "text-anchor": "middle" }, say(data.x_label)));
}

export function chart(id, data, say) {
  const whole = ends([data.measured, data.lower, data.earlier].flatMap((line) => (line ?? []).map((point) => point[0])));
  const figure = el("figure", { id, class: "chart" });
  function draw(centre, span) {
    const half = Math.min(span, whole[1] - whole[0]) / 2;
    const middle = Math.min(Math.max(centre, whole[0] + half), whole[1] - half);
    const step = (name, text, shift, factor) => button(`${id}-${name}`, text, () => draw(middle + shift * half, Math.max(2 * half * factor, (whole[1] - whole[0]) / 500)), "quiet small", { "aria-label": t(name) });
    redraw(figure, el("figcaption", {}, say(data.title)), plot(data, [middle - half, middle + half], say), el("div", { class: "actions" },
      data.worst && button(`${id}-worst`, t("zoom_to_worst"), toWorst, "quiet small"),
      step("zoom_in", "+", 0, 0.5), step("zoom_out", "−", 0, 2), step("move_earlier", "←", -1, 1), step("move_later", "→", 1, 1),
      button(`${id}-whole`, t("whole_trace"), () => draw(0, Infinity), "quiet small")));
  }
  function toWorst() {
    const index = Math.max(0, data.measured.findIndex(([x]) => x >= data.worst[0]));
    const near = data.measured.slice(Math.max(0, index - ROWS_AROUND_WORST), index + ROWS_AROUND_WORST + 1);
    draw(data.worst[0], Math.min(near.at(-1)[0] - near[0][0], (whole[1] - whole[0]) / 4) || Infinity);
  }
  draw(0, Infinity);
  return figure;
}

export function smallPlot(values) {
  const [low, high] = ends(values);
  const points = values.map((value, n) => `${((n / (values.length - 1 || 1)) * 160).toFixed(1)},${(36 - ((value - low) / (high - low || 1)) * 32).toFixed(1)}`);
  const range = values.length ? `${Number(low.toPrecision(4))} … ${Number(high.toPrecision(4))}` : "";
  return el("div", { class: "small-plot" }, shape("svg", { viewBox: "0 0 160 40", "aria-hidden": true }, shape("polyline", { points: points.join(" ") })), el("small", {}, range));
}
