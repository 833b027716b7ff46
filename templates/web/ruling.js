// The review of one submission: what is accepted or returned and why, and the decision.

import { json, Refusal } from "./api.js";
import { $, badge, button, el, labelled, select } from "./dom.js";
import { working } from "./feedback.js";
import { findingBody } from "./findings.js";
import { letterhead } from "./letterhead.js";
import { TONES } from "./outcome.js";
import { fieldsOf, queryOf } from "./submission.js";
import { problemText, t, wording } from "./words.js";

const isLimit = (rule) => rule.startsWith("limit.") || rule === "crankcase.sealed";

// What still holds of an `earlier` submission's review is carried over.
export async function draftReview(own, earlier = null) {
  own.draft = await json("review", { ...queryOf(own), format: "json" }, fieldsOf({ ...own, review: earlier ?? own.review }));
  own.isUnrecorded = Boolean(earlier);
}

async function record(own) {
  const review = structuredClone(own.draft);
  review.review.body ||= letterhead.name;
  review.review.address ||= letterhead.address;
  try {
    Object.assign(own, { assessment: await json("validate", queryOf(own), fieldsOf({ ...own, review })), review, refused: null, isUnrecorded: false });
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    own.refused = error.problems;
  }
}

// A refusal names rules and keys, and a person knows them by their titles.
function refusal(problem, assessment) {
  const title = (rule) => wording(assessment)(assessment.findings.find((each) => each.rule === rule)?.title ?? rule);
  const [where, part] = (problem.place ?? "").split(": ");
  const place = where.startsWith("review.") ? t(`review_${where.slice(7)}`) : [title(where), part && t(`review_${part}`)].filter(Boolean).join(" – ");
  return [place, problemText(problem).replace(/\b[a-z_]+(\.[a-z_\d]+)+/g, title)].filter(Boolean).join(": ");
}

// `changed` keeps the draft, and `recorded` takes the new result.
export function reviewForm(own, changed, recorded, show) {
  const { assessment, draft } = own;
  const say = wording(assessment);
  const bound = (entry, name, id, draws = false) => ({ id, value: entry[name], input: ({ target }) => {
    entry[name] = target.value;
    own.isUnrecorded = true;
    $("unrecorded").hidden = false;
    changed(draws);
  } });
  const text = (entry, name, id, more = {}) => labelled(t(`review_${name}`), el("input", { ...bound(entry, name, `${id}-${name}`), ...more }), "grows");
  const ruled = (name, value) => {
    const ruling = assessment.review?.rulings.find((each) => each[name] === value);
    return ruling && badge(TONES[ruling.state], t(`decision_${ruling.state}`));
  };
  const onArea = (entry) => el("li", {}, el("div", { class: "row" }, badge("missing", t("status_missing")),
    el("span", { class: "grows" }, t("area_lacks", { area: say(assessment.areas.find((each) => each.id === entry.id).label) })), ruled("area", entry.id)),
  el("div", { class: "fields" }, text(entry, "accreditation", `area-${entry.id}`), text(entry, "reason", `area-${entry.id}`)));
  const onFinding = (entry) => {
    const [finding, id] = [assessment.findings.find((each) => each.rule === entry.rule), `ruling-${entry.rule}`];
    const choices = [["", t("leave_open")], !isLimit(entry.rule) && ["accepted", t("accept_point")], ["returned", t("return_point")]].filter(Boolean);
    return el("li", {}, button(`${id}-place`, [findingBody(finding, say), ruled("rule", entry.rule)], () => show(finding.sources), "row"),
      el("div", { class: "fields" }, select({ ...bound(entry, "decision", id, true), "aria-label": `${t("review_decision")}: ${say(finding.title)}` }, choices),
        entry.decision && text(entry, "reason", id), entry.decision === "accepted" && text(entry, "reference", id)));
  };
  const decisions = ["", "accepted", "returned", "rejected"].map((each) => [each, t(`decision_${each || "open"}`)]);
  return el("form", { class: "review", submit: working(async () => (await record(own), recorded())) },
    el("ul", { class: "rows" }, (draft.finding ?? []).map(onFinding), (draft.area ?? []).map(onArea)),
    el("h3", {}, t("review_decision")),
    el("div", { class: "fields" }, text(draft.review, "body", "review", { placeholder: letterhead.name }), text(draft.review, "number", "review"), text(draft.review, "reviewer", "review")),
    draft.review.amends && el("div", { class: "fields" }, text(draft.review, "amends", "review"), text(draft.review, "amendment", "review")),
    el("div", { class: "fields" }, labelled(t("review_decision"), select(bound(draft.review, "decision", "review-decision"), decisions)), text(draft.review, "reason", "review")),
    own.refused && el("ul", { class: "problems", role: "alert" }, own.refused.map((each) => el("li", {}, refusal(each, assessment)))),
    el("div", { class: "actions" }, el("button", { id: "record" }, t("record_review")), el("span", { id: "unrecorded", class: "badge warning", hidden: !own.isUnrecorded }, t("unrecorded")), assessment.review && el("span", { class: "soft" }, t("points_open", { count: assessment.review.open.length }))));
}
