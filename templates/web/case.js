// One submission before its reviewer: areas, findings, traces, the review and the comparison.

import { download, jsonFile, save } from "./api.js";
import { add, batch, judgeWaiting, keepOne, link, linkedTo, remove, resultsFile } from "./batch.js";
import { chart } from "./chart.js";
import { claimId, claimList } from "./claims.js";
import { changes, compare, downloadComparison } from "./comparison.js";
import { $, badge, button, card, el, labelled, redraw, select } from "./dom.js";
import { ask, working } from "./feedback.js";
import { chooser, fileChips, isMapping, stem } from "./files.js";
import { findingList, needsAttention } from "./findings.js";
import { stationery } from "./letterhead.js";
import { areas, banner, figures, problems, remarks, TONES } from "./outcome.js";
import { shownRows } from "./overview.js";
import { procedures, procedureSelect } from "./procedures.js";
import { draftReview, reviewForm } from "./ruling.js";
import { addFiles, correct, currentResult, fieldsOf, inferredIn, judge, queryOf, removeFile } from "./submission.js";
import { Viewer } from "./viewer.js";
import { t, wording } from "./words.js";

const [top, side] = [el("div"), el("section", { class: "card panel" })];
let own, shown, viewer;

const light = working((places) => viewer.light(places));
const refresh = () => (draw(), viewer.show(own.files.filter((file) => !isMapping(file)).sort((a, b) => (b.name === own.main) - (a.name === own.main)), own.assessment, own.assessment?.procedure));

// A review stays with the submission, and lapses where the data has changed.
async function again(change = {}) {
  const judged = Object.assign(own, change, { draft: null, isUnrecorded: false });
  if ("procedure" in change || "test" in change) judged.review = null;
  await judge(judged);
  await Promise.all([keepOne(judged), link()]);
  if (judged === own) await open(shown.tab === "compare" ? "findings" : shown.tab);
}

export const take = (files) => (addFiles(own, files), again());

async function open(tab) {
  const opened = own;
  if (tab === "review" && currentResult(own) && !own.draft) await draftReview(own);
  if (tab === "compare" && !shown.earlier) await compareWith(linkedTo(own).find(currentResult));
  if (opened !== own) return;
  shown.tab = tab;
  await refresh();
}

// Of the two, the one that was dropped first is the earlier, unless a person turns them round.
async function compareWith(other, isTurned = false) {
  const pair = other && [other, own].sort((a, b) => (a.id - b.id) * (isTurned ? -1 : 1));
  Object.assign(shown, { earlier: other, pair, isTurned, comparison: pair && (await compare(...pair)) });
}

function comparing() {
  const others = batch.filter((each) => each !== own && currentResult(each));
  const choose = working(async ({ target }) => (await compareWith(others.find((each) => String(each.id) === target.value)), draw()));
  const resubmitted = async (files) => {
    const [added] = await add(files, true, own.procedure);
    await judgeWaiting(() => {});
    if (added) location.hash = `review/${added.id}/${own.id}`;
  };
  const carry = working(async () => (await draftReview(own, shown.earlier.review), await keepOne(own), open("review")));
  return [el("div", { class: "fields" },
    labelled(t("compare_with"), select({ id: "compare-with", value: String(shown.earlier?.id ?? ""), change: choose }, [["", ""], ...others.map((each) => [each.id, each.name])]), "grows"),
    el("div", { class: "actions" }, chooser("resubmission", t("add_resubmission"), resubmitted, "quiet"))),
  shown.comparison && [el("p", { class: "soft" }, t("from_to", { old: shown.pair[0].name, new: shown.pair[1].name })), el("div", { class: "actions" },
    button("turn", t("turn_round"), working(async () => (await compareWith(shown.earlier, !shown.isTurned), draw())), "quiet small"),
    button("comparison-pdf", t("comparison_pdf"), working(() => downloadComparison(...shown.pair)), "quiet small"),
    shown.earlier.review && !own.review && button("carry", t("carry_review"), carry, "quiet small")), changes(shown.comparison)]];
}

async function choose(claim) {
  Object.assign(shown, { tab: "values", chosen: claimId(claim, own.assessment) });
  draw();
  await viewer.light([claim.place]);
}

const traces = () => own.assessment.charts.map((each, n) => chart(`chart-${n}`, each, wording(own.assessment)));
const TABS = {
  findings: [() => [findingList(own.assessment, shown.filter, light), traces()], () => own.assessment.findings.filter(needsAttention).length],
  result: [() => [figures(own.assessment), traces(), remarks(own.assessment)]],
  values: [() => claimList(own.assessment, { chosen: shown.chosen, choose: working(choose), hasDocument: own.files.some((file) => file.extract), accept: working(async () => (await correct(own, { accept: true }), again())) }), () => inferredIn(own.assessment).length],
  review: [() => reviewForm(own, (draws) => (keepOne(own), draws && draw()), () => (draw(), keepOne(own)), light)],
  compare: [comparing, () => linkedTo(own).length],
};

function panel() {
  const tab = ([name, [, count]]) => button(`tab-${name}`, [t(`tab_${name}`), count?.() > 0 && el("span", { class: "count" }, String(count()))],
    working(async () => (await open(name), $("panel-body")?.scrollTo(0, 0))), "tab", { "aria-pressed": shown.tab === name });
  side.setAttribute("aria-label", t("tab_findings"));
  return [el("div", { class: "tabs" }, Object.entries(TABS).map(tab)),
    el("div", { class: "scrolls", id: "panel-body", tabindex: "0", role: "group", "aria-label": t(`tab_${shown.tab}`) }, TABS[shown.tab][0]())];
}

const isAsRecorded = () => !own.isUnrecorded || ask(t("unrecorded"), el("p", {}, t("unrecorded_hint")), t("download_anyway"));

function heading() {
  const [result, rows] = [currentResult(own), shownRows()];
  const name = stem(own.name).replaceAll("/", " ");
  const saving = (id, path, query, look) => button(id, t(id), working(async () => (await isAsRecorded()) &&
    download(path, { ...queryOf(own), ...query }, { ...fieldsOf(own), stationery: stationery(), others: path === "render" && resultsFile(linkedTo(own)) }, name)), look, { disabled: !result });
  const neighbour = (by, id, text) => rows[rows.indexOf(own) + by] && el("a", { id, class: "button quiet small", href: `#review/${rows[rows.indexOf(own) + by].id}`, "aria-label": t(id) }, text);
  const chooseArea = (area) => (Object.assign(shown, { tab: "findings", filter: area === shown.filter.area ? {} : { area, status: "all" } }), draw());
  const removing = async () => (await ask(t("remove", { name: own.name }), el("p", {}, t("only_here")), t("remove_submission"), "danger")) && (await remove(own), await link(), (location.hash = "review"));
  const decision = result?.review?.decision;
  return [el("nav", { class: "actions crumbs", "aria-label": t("column_submission") }, el("a", { id: "back", href: "#review" }, `← ${t("all_submissions")}`), neighbour(-1, "previous", "‹"), neighbour(1, "next", "›")),
    card("summary", el("div", { class: "title-row" }, el("h1", {}, own.name, " ", decision && el("span", { id: "decision" }, badge(TONES[decision], t(`decision_${decision}`)))), el("div", { class: "actions" },
      own.review && button("review_file", t("review_file"), async () => (await isAsRecorded()) && save(jsonFile(`${name}-review.json`, own.review)), "quiet"),
      saving("reply_workbook", "request", { format: "xlsx" }, "quiet"), saving("letter", "request", {}, "quiet"), saving("pdf", "render", {}))),
    result && el("p", { class: "soft" }, result.identity.map((each) => (each.kind === "text" ? each.value : wording(result)(each.value))).join(" · ")),
    el("div", { class: "fields" }, el("div", { class: "actions grows" }, fileChips(own.files, (file) => (own.files.length > 1 ? (removeFile(own, file), again()) : removing()), own.unused),
      chooser("add", t("add_files"), take, "quiet small"), button("remove-submission", t("remove_submission"), removing, "link")),
    procedureSelect("procedure", own.procedure || (result?.procedure ?? ""), working(({ target }) => again({ procedure: target.value })), t("as_the_files_say"))),
    el("div", { class: "glance" }, banner(own), result ? areas(result, chooseArea, shown.filter.area) : problems(own, again, procedures)),
    [["same", "same_test_as"], ["sharing", "same_data_as"]].map(([name, word]) => own[name].length > 0 && el("p", { class: "notice" }, t(word, { names: own[name].join(", ") }))))];
}

function draw() {
  side.hidden = !currentResult(own);
  redraw(top, heading());
  redraw(side, currentResult(own) && panel());
}

export async function show(main, chosen, earlier) {
  if (chosen !== own) [own, shown, viewer] = [chosen, { tab: "findings", filter: {} }, Object.assign(new Viewer(), { onClaim: choose })];
  main.replaceChildren(top, el("div", { class: "bench" }, side, viewer.node));
  if (earlier && currentResult(own) && currentResult(earlier)) await compareWith(earlier);
  await open(shown.comparison && earlier ? "compare" : shown.tab);
}
