// The laboratory's path: its own form on the left, and what was read from it on the right.

import { download } from "./api.js";
import { channelList, rolesOf, withRole } from "./channels.js";
import { chart } from "./chart.js";
import { channelOf, claimId, claimList } from "./claims.js";
import { $, button, card, details, el, labelled, redraw, select } from "./dom.js";
import { alert, ask, working } from "./feedback.js";
import { chooser, dropZone, fileChips, isMapping } from "./files.js";
import { findingList, needsAttention } from "./findings.js";
import { missingForm, withAnswered } from "./form.js";
import { areas, banner, detail, figures, problems, remarks } from "./outcome.js";
import { located } from "./places.js";
import { fieldsOfProcedure, procedures, procedureSelect, templates } from "./procedures.js";
import { keepMapping, keepStanding, laboratory, records, recordsPanel, removeRecord, standingValues } from "./records.js";
import { keep, load } from "./store.js";
import { addFiles, correct, currentResult, downloadPackage, fieldsOf, inferredIn, judge, queryOf, removeFile, submission } from "./submission.js";
import { Viewer } from "./viewer.js";
import { t, wording } from "./words.js";

const fresh = () => submission({ roles: {}, needs: [], history: [], dateOrder: "" });
let own = (await load("laboratory")) ?? fresh();
const viewer = new Viewer();
const shown = { tab: "values", chosen: "", filter: {}, fields: [], logs: [] };
const [top, side, bottom] = [el("div"), el("section", { class: "card panel" }), el("div")];
const bench = el("div", { class: "bench" }, viewer.node, side);
const lab = () => laboratory(own.mapping?.name);
const procedure = () => own.procedure || own.assessment?.procedure;
let queue = Promise.resolve();

// While a logger's file is refused, the rest still says which procedure its channels are for.
async function judgeTheRest() {
  const files = own.files.filter((file) => !own.problems.some((each) => each.file === file.name));
  const rest = { ...own, files, main: "", mapping: null };
  if (files.length && files.length < own.files.length) await judge(rest, await lab());
  if (!rest.problems) Object.assign(own, { assessment: rest.assessment, main: rest.main });
}

async function refresh() {
  shown.fields = procedure() ? await fieldsOfProcedure(procedure()) : [];
  const used = records.filter((file) => !isMapping(file) && own.assessment?.inputs.some((each) => each.from_lab && each.name === file.name));
  const files = own.files.filter((file) => !isMapping(file)).sort((a, b) => (b.name === own.main) - (a.name === own.main));
  const showing = viewer.show([...files, ...used], own.assessment, procedure());
  draw();
  const views = await Promise.all(files.map((file) => viewer.viewOf(file).catch(() => null)));
  const logs = files.flatMap((file, n) => (views[n]?.logs ?? []).map((_log, index) => ({ file, view: views[n], index })));
  const isNew = logs.length !== shown.logs.length || logs.some((each, n) => each.view !== shown.logs[n].view);
  Object.assign(shown, { logs, scans: files.filter((_file, n) => views[n]?.recognised).map((file) => file.name) });
  if (isNew) draw();
  await showing;
}

// Edits are made one after another, and the verdict follows each.
function edit(change, isUndoable = true) {
  const done = queue.then(async () => {
    const before = structuredClone({ typed: own.typed, mapping: own.mapping, roles: own.roles, dateOrder: own.dateOrder });
    await change();
    if (isUndoable) own.history = [...own.history.slice(-19), before];
    await keep("laboratory", Object.assign(own, { isStale: true }));
    if (own.files.length) await judge(own, await lab());
    own.isStale = false;
    if (own.problems && !own.assessment) await judgeTheRest();
    if (currentResult(own)) own.needs = withAnswered(own.needs, own.assessment, own.typed);
    await Promise.all([refresh(), keep("laboratory", own)]);
  });
  queue = done.catch(() => {});
  return done;
}

// A mapping of the records that was found to fit is the one that goes on being corrected.
async function amend(corrections) {
  const fitting = records.filter((file) => isMapping(file) && own.assessment?.inputs.some((each) => each.name === file.name));
  const isOwn = (file) => own.assessment.claims.some((claim) => claim.how === "mapped" && own.files.some(({ name }) => name === located(claim.place, own.assessment).file)) && file;
  const earlier = !own.mapping && fitting.length === 1 && isOwn(fitting[0]);
  if (earlier) own.mapping = { name: earlier.name, text: await earlier.blob.text(), was: await earlier.blob.text() };
  const was = own.mapping?.was;
  await correct(own, corrections, records.map((each) => each.name));
  own.mapping.was = was;
  await keepMapping(own.mapping);
}

const undo = working(() => edit(async () => {
  const undone = own.mapping;
  Object.assign(own, own.history.pop());
  if (own.mapping || undone?.was) await keepMapping(own.mapping ?? { name: undone.name, text: undone.was });
  else if (undone) await removeRecord(undone.name);
}, false));

const type = working((key, value) => edit(() => (value ? (own.typed[key] = value) : delete own.typed[key])));
const assign = working((roles) => edit(async () => {
  await amend({ logs: [roles] });
  own.roles[`${roles.file} ${roles.log}`] = roles;
}));

function point(key, label) {
  return viewer.point(t("click_cell", { name: label }), async (file, sheet, row, column) => {
    await edit(async () => {
      await amend({ cells: [{ key, file, sheet, row, column }] });
      delete own.typed[key];
    });
    const claim = currentResult(own)?.claims.find((each) => each.key === key);
    if (claim) await (shown.tab === "values" ? choose(claim) : viewer.light([claim.place]));
  });
}

function pointColumn(claim, label) {
  return viewer.point(t("click_column", { name: label }), async (name, sheet, row, column) => {
    const log = shown.logs.find(({ file, view, index }) => file.name === name && view.logs[index].sheet === sheet && row <= view.logs[index].last);
    await (log ? assign(withRole(rolesOf(log, own.roles, own.assessment), column, channelOf(claim))) : pointColumn(claim, label));
  });
}

async function choose(claim) {
  Object.assign(shown, { tab: "values", chosen: claimId(claim, own.assessment) });
  draw();
  $(shown.chosen).closest("details")?.setAttribute("open", "");
  $(shown.chosen).scrollIntoView({ block: "nearest" });
  await viewer.light([claim.place]);
}
viewer.onClaim = choose;

const fileOf = (claim) => located(claim.place, own.assessment).file;
const isOwnFile = (claim) => own.files.some(({ name }) => name === fileOf(claim));

function values() {
  const orders = ["", "dmy", "mdy", "ymd", "roc"].map((order) => [order, t(`order_${order}`)]);
  const setOrder = working(({ target: { value } }) => edit(async () => (await amend({ date_order: value }), (own.dateOrder = value))));
  return [own.assessment && claimList(own.assessment, {
    ...shown, typed: own.typed, type, point, pointColumn, choose: working(choose),
    accept: working(() => edit(() => amend({ accept: true }))),
    ignore: working((key) => edit(() => amend({ cells: [{ key }] }))),
    hasDocument: own.files.some((file) => file.extract),
    isCorrectable: (claim) => isOwnFile(claim) && (claim.how !== "labelled" || channelOf(claim)),
    isUnsure: (claim) => isOwnFile(claim) && (claim.how === "inferred" || shown.scans?.includes(fileOf(claim))),
  }), labelled(t("date_order"), select({ id: "date-order", value: own.dateOrder, change: setOrder }, orders.slice(own.dateOrder ? 1 : 0)), "setting")];
}

function missing() {
  const keeping = working(() => edit(async () => {
    await keepStanding(own);
    for (const { values: kept } of standingValues(own)) for (const key of Object.keys(kept).slice(1)) delete own.typed[key];
  }, false));
  return own.assessment && [
    standingValues(own).length > 0 && el("div", { class: "callout" }, el("p", {}, t("keep_hint")), button("keep-standing", t("keep_standing"), keeping, "quiet")),
    missingForm(own.needs, shown.fields, { typed: own.typed, type, point })];
}

const TABS = {
  values: [values, () => own.assessment && inferredIn(own.assessment).length],
  channels: [() => channelList(shown.logs, shown.fields, own.roles, own.assessment, assign), () => 0],
  missing: [missing, () => own.assessment?.requests.flatMap((each) => each.needs).filter((need) => !need.condition).length],
  findings: [() => own.assessment && findingList(own.assessment, shown.filter, working((places) => viewer.light(places))), () => own.assessment?.findings.filter(needsAttention).length],
  result: [() => own.assessment && [figures(own.assessment), own.assessment.charts.map((each, n) => chart(`chart-${n}`, each, wording(own.assessment))), remarks(own.assessment)], () => 0],
};

function panel() {
  const tab = (name, [, count]) => button(`tab-${name}`, [t(`tab_${name}`), count() > 0 && el("span", { class: "count" }, String(count()))], () => {
    shown.tab = name;
    draw();
    $("panel-body").scrollTo(0, 0);
  }, "tab", { "aria-pressed": shown.tab === name });
  side.setAttribute("aria-label", t("what_was_read"));
  return [el("div", { class: "tabs" }, Object.entries(TABS).map((each) => tab(...each))),
    el("div", { class: "scrolls", id: "panel-body", tabindex: "0", role: "group", "aria-label": t(`tab_${shown.tab}`) }, TABS[shown.tab][0]())];
}

// By the files alone. What was typed for one test must not pass to another.
async function whoseTest() {
  const alone = { ...own, typed: {} };
  if (Object.keys(own.typed).length) await judge(alone, await lab());
  const result = Object.keys(own.typed).length > 0 && currentResult(alone);
  return ["report.number", "vehicle.vin", "report.tested_on"].map((key) => result && detail(result, key));
}

export async function take(files) {
  await edit(async () => {
    const [main, before] = [own.files.find((file) => file.name === own.main), await whoseTest()];
    addFiles(own, files);
    if (!own.assessment) shown.tab = "values";
    const pairs = (await whoseTest()).map((now, n) => [before[n], now]).filter((pair) => pair.every(Boolean));
    if (!Object.keys(own.typed).length || !(pairs.length ? pairs.some(([then, now]) => then !== now) : !own.files.includes(main))) return;
    Object.assign(own, { typed: {}, history: [], needs: [] });
    alert([t("another_test")]);
  }, false);
  $("verdict")?.focus({ preventScroll: true });
}

const startAnew = async () => {
  if (Object.keys(own.typed).length && !(await ask(t("new_test"), el("p", {}, t("typed_are_lost")), t("new_test")))) return;
  await working(() => edit(() => (own = fresh()), false))();
};

function heading() {
  const result = currentResult(own);
  const settle = (choice) => edit(() => Object.assign(own, choice), false);
  const saving = (id, text, get, look) => button(id, text, working(async () => get(await lab())), look, { disabled: !result });
  const chooseArea = (area) => (Object.assign(shown, { tab: "findings", filter: area === shown.filter.area ? {} : { area, status: "all" } }), draw());
  return card("summary",
    el("div", { class: "title-row" }, el("h1", {}, t("path_laboratory")), el("div", { class: "actions" },
      own.history.length > 0 && button("undo", t("undo"), undo, "quiet"), button("new-test", t("new_test"), startAnew, "quiet"),
      saving("package", t("package"), (kept) => downloadPackage(own, kept), "quiet"), saving("pdf", t("pdf"), (kept) => download("render", queryOf(own), fieldsOf(own, kept))))),
    el("div", { class: "fields" }, el("div", { class: "actions grows" }, fileChips(own.files, (file) => edit(() => (own.files.length > 1 ? removeFile(own, file) : (own = fresh())), false), own.unused), chooser("add", t("add_files"), take, "quiet small")),
      procedureSelect("procedure", procedure() ?? "", working(({ target }) => settle({ procedure: target.value })), t("as_the_files_say"))),
    el("div", { class: "glance" }, banner(own), result ? areas(result, chooseArea, shown.filter.area) : problems(own, settle, procedures)));
}

function draw() {
  const isStarted = Boolean(own.files.length && (own.assessment || own.problems));
  const kept = recordsPanel(procedure(), () => edit(() => {}, false), draw);
  bench.hidden = !isStarted;
  redraw(top, isStarted ? heading() : [el("div", { class: "lead" }, el("h1", {}, t("path_laboratory")), el("p", {}, t("about_laboratory"))), dropZone("test", t("drop_form"), t("drop_form_hint"), take)]);
  redraw(side, isStarted && panel());
  redraw(bottom, card("", details(isStarted ? "records-below" : "records-panel", el("h2", {}, `${t("records")} (${records.length})`), kept, !isStarted)),
    !isStarted && card("", details("templates", el("h2", {}, t("no_form")), templates(laboratory))));
}

export async function show(main) {
  main.replaceChildren(top, bench, bottom);
  await (own.isStale ? edit(() => {}, false) : refresh());
}
