// A form for what is still needed, made from the procedure's fields.

import { badge, button, details, el, isRedrawing, select } from "./dom.js";
import { t, wording } from "./words.js";

const INPUT_TYPES = { moment: "datetime-local", day: "date" };
const SPARE_ROWS = 3;

// A table's cell has a key such as `hot_soak.readings.2.hc`.
export function fieldFor(key, fields) {
  const cell = key.match(/^(.+)\.\d+\.(\w+)$/);
  return fields.find((each) => (each.table ? cell && each.table === cell[1] && each.key === cell[2] : each.key === key));
}

export function input(key, field, value, type, label = null, prefix = "type") {
  const commit = ({ target }) => !isRedrawing() && target.value.trim() !== (target.dataset.kept ?? value ?? "") && type(key, (target.dataset.kept = target.value.trim()));
  const shared = { id: `${prefix}-${key}`, value, "aria-label": label };
  const choices = field.kind === "flag" ? [["yes", t("yes")], ["no", t("no")]] : Object.entries(field.choices).map(([name, text]) => [name, wording(field)(text)]);
  if (choices.length) return select({ ...shared, change: commit }, [["", ""], ...choices]);
  // A date's input reports a change at every digit.
  return el("input", { ...shared, type: INPUT_TYPES[field.kind] ?? "text", step: field.kind === "moment" && "1", autocomplete: "off", blur: commit, keydown: (event) => event.key === "Enter" && commit(event) });
}

function single(need, field, { typed, type, point }) {
  const hint = [need.condition, wording(field)(field.hint)].filter(Boolean).join(" · ");
  return el("div", { class: "need" },
    el("label", { for: `type-${need.key}` }, need.label, " ", need.key in typed && badge("typed", t("how_typed")), hint && el("small", {}, hint)),
    el("div", { class: "entry" }, input(need.key, field, typed[need.key], type), el("span", { class: "unit" }, field.unit),
      point && button(`point-${need.key}`, t("point"), () => point(need.key, need.label), "quiet small", { "aria-label": t("point_at", { name: need.label }) })));
}

function table(need, columns, rows, { typed, type }) {
  const cell = (row, field) => {
    const key = `${field.table}.${row}.${field.key}`;
    return el("td", {}, input(key, field, typed[key], type, `${need.label} ${row} ${wording(field)(field.label)}`));
  };
  return el("div", { class: "need wide" }, el("strong", {}, need.label, need.condition && el("small", {}, need.condition)),
    el("div", { class: "scrolls", id: `table-${need.key}` }, el("table", { class: "typed-table" },
      el("thead", {}, el("tr", {}, columns.map((field) => el("th", { scope: "col" }, wording(field)(field.label), field.unit && ` (${field.unit})`)))),
      el("tbody", {}, rows.map((row) => el("tr", {}, columns.map((field) => cell(row, field))))))));
}

const numbers = (count) => Array.from({ length: count }, (_, n) => n + 1);

function entry(need, fields, actions) {
  const field = fieldFor(need.key, fields);
  if (field) return single(need, field, actions);
  const columns = fields.filter((each) => each.table && `${need.key}.`.startsWith(`${each.table}.`));
  if (!columns.length || columns[0].log) return el("div", { class: "need" }, el("span", {}, need.label, el("small", {}, need.condition)), el("span", { class: "soft" }, t("add_logger")));
  const rest = need.key.slice(columns[0].table.length + 1);
  const asked = columns.filter((each) => each.key === rest || (each.asked && !/[a-z]/.test(rest)));
  const typedRows = Object.keys(actions.typed).filter((key) => key.startsWith(`${need.key}.`)).map((key) => Number(key.split(".").at(-2)));
  const count = need.rows || columns[0].rows || Math.max(SPARE_ROWS, ...typedRows.map((row) => row + 1));
  return table(need, asked, /^\d+$/.test(rest) ? [Number(rest)] : numbers(count), actions);
}

// What was typed keeps its place in the form, though it is no longer needed.
export function withAnswered(earlier, assessment, typed) {
  const now = assessment.requests.flatMap(({ document, title, needs }) => needs.map((need) => ({ ...need, document, title })));
  const isTyped = ({ key }) => Object.keys(typed).some((each) => `${each}.`.startsWith(`${key}.`));
  const kept = earlier.filter((need) => isTyped(need) || now.some((each) => each.key === need.key)).map((need) => now.find((each) => each.key === need.key) ?? need);
  const translated = (need) => ({ ...need, translations: need.translations ?? Object.fromEntries(Object.entries(assessment.translations).map(([script, texts]) =>
    [script, Object.fromEntries([need.label, need.title, need.condition].map((text) => [text, texts[text]]))])) });
  return [...kept, ...now.filter((need) => !kept.some((each) => `${need.key}.`.startsWith(`${each.key}.`)))].map(translated);
}

export function missingForm(needs, fields, actions) {
  const groups = Map.groupBy(needs, (need) => need.document);
  const said = (need) => ({ ...need, label: wording(need)(need.label), condition: wording(need)(need.condition) });
  if (!groups.size) return el("p", { class: "empty" }, t("nothing_missing"));
  return [...groups].map(([name, own], index) =>
    details(`needs-${name}`, `${wording(own[0])(own[0].title)} (${own.length})`, own.map((need) => entry(said(need), fields, actions)), !index));
}
