// A result at a glance: the verdict, the six areas and the figures. Or why there is none.

import { badge, button, el } from "./dom.js";
import { working } from "./feedback.js";
import { problemText, t, valuesIn, wording } from "./words.js";

export const TONES = {
  conforming: "pass", measured: "pass", incomplete: "missing", nonconforming: "fail", invalid: "fail", unreadable: "fail",
  verified: "pass", declared: "declared", missing: "missing", failed: "fail", not_applicable: "none",
  pass: "pass", fail: "fail", error: "fail", warning: "warning",
  accepted: "pass", returned: "missing", rejected: "fail", open: "none", lapsed: "warning",
};
export const MARKS = { pass: "✓", declared: "≈", missing: "?", fail: "✕", none: "–", warning: "!" };
export const verdictOf = (own) => (own.problems ? "unreadable" : own.assessment?.verdict);
export const verdictBadge = (verdict) => badge(TONES[verdict], t(`verdict_${verdict}`));
export const detail = (assessment, key) => [...assessment.identity, ...assessment.recorded].find((each) => each.key === key)?.value ?? "";

export function banner(own) {
  const verdict = verdictOf(own);
  const meaning = own.problems ? t("unreadable_meaning") : t(`meaning_${own.assessment.supports_tests ? "alone_" : ""}${verdict}`);
  return el("div", { id: "verdict", class: `banner ${TONES[verdict]}`, "data-verdict": verdict, tabindex: "-1" },
    el("span", { class: "mark", "aria-hidden": true }, MARKS[TONES[verdict]]), el("div", {}, el("strong", {}, t(`verdict_${verdict}`)), el("p", {}, meaning)));
}

export function standing(area, assessment) {
  const isMoot = area.id === "result" && ["verified", "declared"].includes(area.standing) && assessment.verdict === "invalid";
  return isMoot ? { tone: "none", text: t("does_not_count") } : { tone: TONES[area.standing], text: t(`standing_${area.standing}`) };
}

export function areas(assessment, choose = null, chosen = "") {
  const say = wording(assessment);
  return el("ul", { class: "areas" }, assessment.areas.map((area) => {
    const { tone, text } = standing(area, assessment);
    const words = [el("span", {}, say(area.label)), el("strong", {}, text)];
    return el("li", { class: tone }, choose ? button(`area-${area.id}`, words, () => choose(area.id), "bare", { "aria-pressed": chosen === area.id }) : el("div", {}, words));
  }));
}

// The figure that is held against a limit.
export function headline(assessment) {
  const result = Object.values(assessment.results).findLast((each) => each.headline && each.limit);
  const declared = Object.values(assessment.declared_only).findLast((each) => each.limit);
  if (result) return { ...result, text: `${result.reported} ${result.unit}` };
  return declared && { ...declared, value: parseFloat(declared.value.replace(/^\D+/, "")), text: `${declared.value} ${declared.unit}`, isDeclared: true };
}

export function figures(assessment) {
  const say = wording(assessment);
  const row = (label, ...cells) => el("tr", {}, el("th", { scope: "row" }, say(label)), cells);
  const limit = (each) => el("td", { class: each.status === "fail" && "over" }, each.limit ?? "");
  const decimals = (each) => each.reported.split(".")[1]?.length ?? 0;
  const rows = [
    ...Object.values(assessment.results).filter((each) => each.headline).map((each) =>
      row(each.label, el("td", {}, each.reported, each.uncertainty && ` ± ${each.uncertainty.expanded.toFixed(decimals(each))}`, ` ${each.unit}`), el("td", {}, each.declared ?? ""), limit(each))),
    ...Object.values(assessment.declared_only).map((each) =>
      row(each.label, el("td", { class: "soft" }, t("not_recomputed")), el("td", {}, `${each.value} ${each.unit}`), limit(each))),
  ];
  const headings = ["item", "recomputed", "declared", "limit"].map((key) => el("th", { scope: "col" }, t(key)));
  const working = Object.values(assessment.results).find((each) => each.headline && each.limit && each.inputs.length > 2);
  return rows.length > 0 && [el("table", { class: "figures" }, el("thead", {}, el("tr", {}, headings)), el("tbody", {}, rows)),
    working && el("p", { class: "soft small" }, `${say(working.label)} = ${working.working}`)];
}

export function remarks(assessment) {
  const texts = [...assessment.batch_warnings, ...assessment.lab_warnings, ...assessment.remarks].map(wording(assessment));
  return el("div", { class: "remarks" }, [assessment.synthetic && t("synthetic"), ...texts].filter(Boolean).map((text) => el("p", {}, text)));
}

// `settle` takes the test or the procedure that a person chose, or nothing to try again.
export function problems(own, settle, procedures = []) {
  const choices = (problem, index) => {
    const [tests, likely] = ["several_tests", "likely"].map((key) => valuesIn(problem.message, key));
    const offer = (text, choice, n) => button(`choice-${index}-${n}`, text, working(() => settle(choice)), "quiet");
    if (tests) return Array.from({ length: tests.count }, (_, n) => offer(t("test_number", { number: n + 1 }), { test: String(n + 1) }, n));
    if (likely) return procedures.filter((each) => likely.ids.split(", ").includes(each.id)).map((each, n) => offer(wording(each)(each.title), { procedure: each.id }, n));
    return problem.passing && offer(t("try_again"), {}, 0);
  };
  return el("ul", { class: "problems" }, own.problems.slice(0, 12).map((problem, index) => el("li", {}, problemText(problem),
    el("small", {}, [problem.file, problem.place].filter(Boolean).join(": ")), el("div", { class: "actions" }, choices(problem, index)))));
}
