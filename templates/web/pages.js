// A page of a document, with a box around each thing that was printed on it.

import { el, shape } from "./dom.js";
import { rectangle } from "./places.js";

export function page(view, number, picture, label, lookOf, choose) {
  const [width, height] = view.pages[number - 1];
  const pad = width / 400;
  const boxes = view.sheets[0].places.map(([row, column, place]) => [row, column, rectangle(place)]).filter(([, , box]) => box?.page === number);
  return el("div", { class: "page" }, shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": label },
    picture && shape("image", { href: picture, width, height, preserveAspectRatio: "none" }),
    boxes.map(([row, column, box]) => shape("rect", {
      x: box.x - pad, y: box.y - pad, width: box.width + 2 * pad, height: box.height + 2 * pad, rx: pad,
      class: lookOf(row, column), "data-cell": `${row} ${column}`, click: () => choose(row, column),
    }))));
}
