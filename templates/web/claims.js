// What was read, each with its place and how it was found, and the ways to correct it.

import { badge, button, details, el } from "./dom.js";
import { fieldFor, input } from "./form.js";
import { located, withoutRectangles } from "./places.js";
import { inferredIn } from "./submission.js";
import { t, wording } from "./words.js";

export const claimId = (claim, assessment) => `claim-${claim.key}-${assessment.claims.filter((each) => each.key === claim.key).indexOf(claim)}`;
export const channelOf = (claim) => claim.key.match(/\.log\.(\w+)$/)?.[1];

function corrections(claim, label, { fields, typed, type, point, pointColumn, ignore, isCorrectable, isUnsure }) {
  const field = fieldFor(claim.key, fields);
  const typing = field && (claim.how === "typed" || isUnsure(claim)) && el("label", { class: "entry" }, t("type_instead"), input(claim.key, field, typed[claim.key], type, null, "retype"), field.unit);
  const buttons = [
    claim.how === "typed" && button("untype", t("remove_typed"), () => type(claim.key, ""), "quiet small"),
    field && isCorrectable(claim) && [button("other-cell", t("other_cell"), () => point(claim.key, label), "quiet small"), button("ignore", t("do_not_read"), () => ignore(claim.key), "quiet small")],
    !field && isCorrectable(claim) && channelOf(claim) && channelOf(claim) !== "time" && button("other-column", t("other_column"), () => pointColumn(claim, label), "quiet small"),
  ];
  return (typing || buttons.some(Boolean)) && el("div", { class: "actions corrections" }, buttons, typing);
}

function rows(claims, assessment, actions) {
  const say = wording(assessment);
  return el("ul", { class: "rows" }, claims.map((claim) => {
    const id = claimId(claim, assessment);
    const where = claim.how === "typed" ? "" : [claim.heading && `“${claim.heading}”`, withoutRectangles(claim.place)].filter(Boolean).join(" · ");
    const body = [el("span", { class: "grows" }, say(claim.label), el("small", {}, where)), el("strong", { class: "value" }, say(claim.value)), ["inferred", "typed"].includes(claim.how) && badge(claim.how, t(`how_${claim.how}`))];
    return el("li", { class: actions.chosen === id && "chosen" }, button(id, body, () => actions.choose(claim), "row"), actions.chosen === id && actions.fields && corrections(claim, say(claim.label), actions));
  }));
}

export function claimList(assessment, actions) {
  const inferred = inferredIn(assessment);
  const kept = new Set(assessment.inputs.filter((each) => each.from_lab).map((each) => each.name));
  const groups = Map.groupBy(assessment.claims.filter((claim) => claim.how !== "inferred"), (claim) => (claim.how === "typed" ? "typed" : kept.has(located(claim.place, assessment).file) ? "kept" : "read"));
  const waits = inferred.length > 0 || (actions.hasDocument && assessment.findings.some((each) => each.rule === "data.confirmed" && each.status === "missing"));
  return [
    waits && actions.accept && el("div", { class: "callout" }, el("p", {}, t("compare_then_accept")), button("accept", t("accept_all", { count: inferred.length }), actions.accept)),
    inferred.length > 0 && rows(inferred, assessment, actions),
    ["typed", "read", "kept"].filter((name) => groups.has(name)).map((name) =>
      details(`claims-${name}${name === "read" && inferred.length ? "-besides" : ""}`, `${t(`claims_${name}`)} (${groups.get(name).length})`, rows(groups.get(name), assessment, actions), name === "typed" || (name === "read" && !inferred.length))),
  ];
}
