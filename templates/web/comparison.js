// What changed between an earlier submission and this one.

import { download, json } from "./api.js";
import { chart } from "./chart.js";
import { badge, el } from "./dom.js";
import { extractsOf } from "./files.js";
import { stationery } from "./letterhead.js";
import { TONES, verdictBadge } from "./outcome.js";
import { filesOf } from "./submission.js";
import { t, wording } from "./words.js";

function request(earlier, own) {
  const fields = { old: filesOf(earlier), new: filesOf(own), extracts: extractsOf([...earlier.files, ...own.files]) };
  return [{ procedure: own.procedure, old_test: earlier.test, new_test: own.test }, fields];
}

export const compare = (earlier, own) => json("compare", ...request(earlier, own));

export function downloadComparison(earlier, own) {
  const [query, fields] = request(earlier, own);
  return download("compare", { ...query, format: "pdf" }, { ...fields, stationery: stationery() });
}

export function changes(comparison) {
  const say = wording(comparison);
  const status = (value) => (value ? badge(TONES[value], t(`status_${value}`)) : "–");
  const group = (title, rows) => rows.length > 0 && [el("h3", {}, `${title} (${rows.length})`), el("ul", { class: "rows" }, rows.map((row) => el("li", {}, el("div", { class: "row" }, row))))];
  const values = (kind) => group(t(`values_${kind}`), comparison.values.filter((each) => (each.raw && each.state !== "added" ? "edited" : each.state) === kind)
    .map((each) => el("span", { class: "grows" }, el("strong", {}, say(each.label)), el("small", { class: "plain" }, say(each.text)))));
  const findings = (state) => group(t(`findings_${state}`), comparison.findings.filter((each) => each.state === state)
    .map((each) => [status(each.old), "→", status(each.new), el("span", { class: "grows" }, say(each.message || each.was))]));
  return el("div", { id: "changes" }, el("p", {}, verdictBadge(comparison.old.verdict), " → ", verdictBadge(comparison.new.verdict)),
    !comparison.values.length && !comparison.findings.length && el("p", { class: "empty" }, t("no_change")),
    values("edited"), comparison.charts.map((each, n) => chart(`edit-${n}`, { ...each, measured: each.new, earlier: each.old }, say)),
    comparison.charts.length > 0 && el("p", { class: "soft small" }, t("dashed_is_earlier")),
    ["changed", "removed", "added"].map(values), ["new", "changed", "resolved"].map(findings));
}
