// The findings, worst first, with a filter and a search.

import { badge, button, el, labelled, redraw, select } from "./dom.js";
import { TONES } from "./outcome.js";
import { withoutRectangles } from "./places.js";
import { t, wording } from "./words.js";

const SEVERITY = ["fail", "error", "missing", "warning", "pass", "not_applicable"];
const rank = (finding) => SEVERITY.indexOf(finding.status) + (finding.needs.length ? 1.5 : 0);
export const isOpen = (finding) => SEVERITY.indexOf(finding.status) < SEVERITY.indexOf("pass");
// One that only waits for a value is among what is still needed.
export const needsAttention = (finding) => isOpen(finding) && !finding.needs.length;

export function findingBody(finding, say) {
  const unconfirmed = finding.notes.some((note) => note.kind === "unconfirmed") && t("unconfirmed");
  const places = [...new Set(finding.sources.slice(0, 3).map(withoutRectangles))].join(", ") + (finding.sources.length > 3 ? ", …" : "");
  return [badge(TONES[finding.status], t(`status_${finding.status}`)),
    el("span", { class: "grows" }, say(finding.message), el("small", {}, [finding.clause, places, unconfirmed].filter(Boolean).join(" · ")))];
}

export function findingRows(findings, assessment, show = null) {
  const say = wording(assessment);
  return el("ul", { class: "rows" }, [...findings].sort((a, b) => rank(a) - rank(b)).map((finding) => el("li", { "data-rule": finding.rule },
    show && finding.sources.length ? button(`finding-${finding.rule}`, findingBody(finding, say), () => show(finding.sources), "row") : el("div", { class: "row" }, findingBody(finding, say)))));
}

// `filter` keeps the choices: a status, a search, and an area.
export function findingList(assessment, filter, show) {
  const say = wording(assessment);
  const rules = assessment.areas.find((each) => each.id === filter.area)?.rules;
  const own = assessment.findings.filter((each) => !rules || rules.includes(each.rule));
  const having = (status) => own.filter((each) => status === "all" || (status ? each.status === status : isOpen(each)));
  const list = el("div", { id: "findings" });
  function draw() {
    const search = (filter.search ?? "").trim().toLowerCase();
    const shown = having(filter.status).filter((each) => `${say(each.message)} ${each.rule} ${each.clause}`.toLowerCase().includes(search));
    redraw(list, shown.length ? findingRows(shown, assessment, show) : el("p", { class: "empty" }, t("nothing_here")));
  }
  const set = (name) => (event) => {
    filter[name] = event.target.value;
    filter.draw();
  };
  filter.draw = draw;
  const options = [["", t("open_points")], ...SEVERITY.filter((each) => having(each).length || each === filter.status).map((each) => [each, t(`status_${each}`)]), ["all", t("all")]];
  draw();
  return [el("div", { class: "fields" },
    labelled(t("status"), select({ id: "finding-status", value: filter.status, change: set("status") }, options.map(([value, text]) => [value, `${text} (${having(value).length})`]))),
    labelled(t("search"), el("input", { id: "finding-search", type: "search", value: filter.search, input: set("search") }), "grows")), list];
}
