// From a place in a result to a file, and to cells of that file's view.

const CELL = /^(?:(.*)!)?([A-Z]{1,3})(\d+)(?::([A-Z]{1,3})(\d+))?$/;
const RECTANGLE = /^page (\d+) \[(-?\d+), (-?\d+), (-?\d+), (-?\d+)\]/;

export const columnLetters = (column) => (column >= 26 ? columnLetters(Math.floor(column / 26) - 1) : "") + String.fromCharCode(65 + (column % 26));
const columnNumber = (letters) => [...letters].reduce((number, letter) => number * 26 + letter.charCodeAt(0) - 64, 0) - 1;

// A place in the main file has no file's name before it.
export function located(place, assessment) {
  const [main, ...parts] = assessment.inputs.map((each) => each.name);
  const file = parts.sort((a, b) => b.length - a.length).find((name) => place === name || place.startsWith(`${name}: `));
  const ends = place.split(" … ").map((end) => (file && end.startsWith(file) ? end.slice(file.length + 2) : end));
  return { file: file ?? main, ends };
}

export const withoutRectangles = (place) => place.replace(/ \[[-\d, ]+\]/g, "");

export function rectangle(place) {
  const found = place.match(RECTANGLE)?.slice(1).map(Number);
  return found && { page: found[0], x: found[1], y: found[2], width: found[3] - found[1], height: found[4] - found[2] };
}

const byPlace = new WeakMap();

function corners(end, view) {
  if (!byPlace.has(view)) byPlace.set(view, new Map(view.sheets.flatMap((each, sheet) => each.places.map(([row, column, place]) => [place, { sheet, row, column }]))));
  if (byPlace.get(view).has(end)) return [byPlace.get(view).get(end)];
  const found = end.match(CELL);
  if (!found) return [];
  const sheet = Math.max(0, view.sheets.findIndex((each) => each.name === found[1]));
  return [2, 4].filter((at) => found[at]).map((at) => ({ sheet, row: found[at + 1] - 1, column: columnNumber(found[at]) }));
}

// The block of cells between its ends, or null if the view does not have them.
export function block({ ends }, view) {
  const all = ends.flatMap((end) => corners(end, view));
  const [rows, columns] = [all.map((each) => each.row), all.map((each) => each.column)];
  return all[0] ? { sheet: all[0].sheet, top: Math.min(...rows), bottom: Math.max(...rows), left: Math.min(...columns), right: Math.max(...columns) } : null;
}

export const holds = (range, sheet, row, column) =>
  range.sheet === sheet && row >= range.top && row <= range.bottom && column >= range.left && column <= range.right;
