// The table of submissions, with its sorting and filters.

import { batch, isWaiting } from "./batch.js";
import { badge, button, el, labelled, select } from "./dom.js";
import { needsAttention } from "./findings.js";
import { detail, headline, MARKS, standing, TONES, verdictBadge, verdictOf } from "./outcome.js";
import { currentResult } from "./submission.js";
import { language, t, wording } from "./words.js";

const WORST_FIRST = ["unreadable", "nonconforming", "invalid", "incomplete", "measured", "conforming"];
const DECISIONS = ["open", "lapsed", "returned", "rejected", "accepted"];
const view = { search: "", verdict: "", decision: "", sort: "", direction: 1 };
const decisionOf = (own) => currentResult(own)?.review?.decision ?? "open";
const stated = (key) => (own) => (currentResult(own) ? detail(own.assessment, key) : "");
const failures = (own) => currentResult(own)?.findings.filter((each) => needsAttention(each) && ["fail", "error"].includes(each.status)) ?? [];

function areaMarks(assessment) {
  return el("span", { class: "marks" }, assessment.areas.map((area) => {
    const { tone, text } = standing(area, assessment);
    const label = `${wording(assessment)(area.label)}: ${text}`;
    return el("span", { class: tone, role: "img", "aria-label": label, title: label }, MARKS[tone]);
  }));
}

function nameCell(own) {
  const about = [stated("report.number")(own), stated("vehicle.model")(own) || stated("sample.name")(own)].filter(Boolean).join(" · ");
  const links = [own.same.length > 0 && badge("warning", t("same_test")), own.sharing.length > 0 && badge("warning", t("same_data"))];
  return [el("a", { id: `row-${own.id}`, href: `#review/${own.id}` }, own.name), " ", links, el("small", {}, about)];
}

function resultCell(own) {
  const figure = currentResult(own) && headline(own.assessment);
  return figure && [el("span", { class: figure.status === "fail" && "over" }, figure.text), el("small", {}, [figure.limit, figure.isDeclared && t("standing_declared")].filter(Boolean).join(" · "))];
}

function reasonCell(own) {
  const [first, ...more] = failures(own);
  return first && el("small", {}, wording(own.assessment)(first.title), more.length > 0 && ` +${more.length}`);
}

// Each has its heading, what it is sorted by, its cell, and whether a phone shows it.
const COLUMNS = {
  submission: [(own) => own.name, nameCell, true],
  verdict: [(own) => WORST_FIRST.indexOf(verdictOf(own)), (own) => (isWaiting(own) ? el("span", { class: "soft" }, t("waiting")) : [verdictBadge(verdictOf(own)), reasonCell(own)]), true],
  result: [(own) => (currentResult(own) && headline(own.assessment)?.value) ?? -1, resultCell],
  areas: [(own) => currentResult(own)?.areas.filter((each) => each.standing === "verified").length ?? -1, (own) => currentResult(own) && areaMarks(own.assessment)],
  laboratory: [stated("report.laboratory"), (own) => [stated("report.laboratory")(own), el("small", {}, stated("report.applicant")(own))]],
  date: [stated("report.tested_on"), stated("report.tested_on")],
  decision: [(own) => DECISIONS.indexOf(decisionOf(own)), (own) => currentResult(own) && badge(TONES[decisionOf(own)], t(`decision_${decisionOf(own)}`))],
};

export function shownRows() {
  const search = view.search.trim().toLowerCase();
  const words = (own) => [own.name, ...(currentResult(own)?.identity ?? []).map((each) => each.value)].join(" ").toLowerCase();
  const rows = batch.filter((own) => words(own).includes(search) && [verdictOf(own), ""].includes(view.verdict) && [decisionOf(own), ""].includes(view.decision));
  const key = COLUMNS[view.sort]?.[0];
  const order = (a, b) => (typeof a === "string" ? a.localeCompare(b, language(), { numeric: true }) : a - b);
  return key ? rows.sort((a, b) => view.direction * order(key(a), key(b))) : rows;
}

export function overview(draw) {
  const set = (change) => (event) => (Object.assign(view, change(event.target.value)), draw());
  const count = (verdict) => batch.filter((own) => verdictOf(own) === verdict).length;
  const tally = (verdict) => button(`only-${verdict || "all"}`, [el("strong", {}, String(verdict ? count(verdict) : batch.length)), verdict ? t(`verdict_${verdict}`) : t("all")],
    set(() => ({ verdict })), `tally ${TONES[verdict] ?? "none"}`, { "aria-pressed": view.verdict === verdict });
  const heading = ([name, [, , onPhone]]) => el("th", { scope: "col", class: !onPhone && "wide-only", "aria-sort": view.sort === name ? (view.direction > 0 ? "ascending" : "descending") : null },
    button(`sort-${name}`, t(`column_${name}`), set(() => ({ sort: name, direction: view.sort === name ? -view.direction : 1 })), "bare"));
  const row = (own) => el("tr", { "data-verdict": verdictOf(own), click: (event) => !event.target.closest("a") && !getSelection().toString() && (location.hash = `review/${own.id}`) },
    Object.entries(COLUMNS).map(([name, [, cell, onPhone]]) => el("td", { class: `of-${name}${onPhone ? "" : " wide-only"}` }, cell(own))));
  const [rows, done] = [shownRows(), batch.filter((own) => !isWaiting(own)).length];
  return [
    el("div", { class: "tallies" }, ["", ...WORST_FIRST].filter((verdict) => !verdict || count(verdict) || view.verdict === verdict).map(tally)),
    done < batch.length && el("label", { class: "progress" }, t("judged", { done, all: batch.length }), el("progress", { id: "progress", max: batch.length, value: done })),
    el("div", { class: "fields" }, labelled(t("search"), el("input", { id: "search", type: "search", value: view.search, input: set((search) => ({ search })) }), "grows"),
      labelled(t("column_decision"), select({ id: "decision-filter", value: view.decision, change: set((decision) => ({ decision })) }, [["", t("all")], ...DECISIONS.map((each) => [each, t(`decision_${each}`)])]))),
    el("table", { class: "overview", id: "overview" }, el("thead", {}, el("tr", {}, Object.entries(COLUMNS).map(heading))), el("tbody", {}, rows.map(row))),
    !rows.length && el("p", { class: "empty" }, t("nothing_here")),
  ];
}
