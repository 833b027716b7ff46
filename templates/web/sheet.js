// A stretch of a sheet as a grid. The arrow keys move in it, and Enter chooses a cell.

import { el } from "./dom.js";
import { columnLetters } from "./places.js";

const MOVES = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };

// `lookOf` gives a cell's classes, and `choose` takes its row and column.
export function grid(sheet, first, count, label, lookOf, choose) {
  const rows = sheet.rows.slice(first - sheet.start, first - sheet.start + count);
  const columns = Array.from({ length: Math.max(1, ...rows.map((cells) => cells.findLastIndex(Boolean) + 1)) }, (_, column) => column);
  const cellAt = (row, column) => table.querySelector(`[data-cell="${row} ${column}"]`);
  const position = (event) => event.target.closest("td")?.dataset.cell.split(" ").map(Number);
  function keydown(event) {
    const at = position(event);
    if (!at || !(event.key in MOVES || ["Enter", " "].includes(event.key))) return;
    event.preventDefault();
    if (event.key in MOVES) cellAt(at[0] + MOVES[event.key][0], at[1] + MOVES[event.key][1])?.focus();
    else choose(...at);
  }
  function focusin(event) {
    table.querySelector("[tabindex='0']").tabIndex = -1;
    event.target.tabIndex = 0;
  }
  // As in a spreadsheet, a title runs on over the empty cells beside it.
  const spills = (cells, column) => cells[column] && !cells.slice(column + 1).some(Boolean) && /^\D.{18}/.test(cells[column]) && column + 1 < columns.length;
  const table = el("table", { class: "sheet", role: "grid", "aria-label": label, keydown, focusin, click: (event) => position(event) && choose(...position(event)) },
    el("thead", {}, el("tr", {}, el("th", { scope: "col" }, "#"), columns.map((column) => el("th", { scope: "col" }, columnLetters(column))))),
    el("tbody", {}, rows.map((cells, index) => el("tr", {}, el("th", { scope: "row" }, String(first + index + 1)), columns.map((column) =>
      el("td", { "data-cell": `${first + index} ${column}`, tabindex: "-1", class: `${lookOf(first + index, column)}${spills(cells, column) ? " spills" : ""}`, title: cells[column]?.length > 24 && cells[column] }, cells[column]))))));
  (table.querySelector("td.lit") ?? table.querySelector("td"))?.setAttribute("tabindex", "0");
  return table;
}
