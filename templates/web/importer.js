// The importer's path: a report, three questions, the answer, and the letter that asks for the rest.

import { download, json } from "./api.js";
import { claimId, claimList } from "./claims.js";
import { $, button, card, details, el, labelled, redraw, select } from "./dom.js";
import { working } from "./feedback.js";
import { chooser, dropZone, fileChips } from "./files.js";
import { findingRows, needsAttention } from "./findings.js";
import { areas, banner, figures, headline, MARKS, problems, remarks } from "./outcome.js";
import { keep, load } from "./store.js";
import { addFiles, correct, currentResult, downloadPackage, fieldsOf, inferredIn, judge, queryOf, removeFile, submission } from "./submission.js";
import { Viewer } from "./viewer.js";
import { language, t, valuesIn, wording } from "./words.js";

const DECLARED = ["total", "hot_soak", "diurnal"];
const fresh = () => submission({ step: "start", answers: { vehicle: "car" }, declared: null, options: [], option: 0, documents: [], overruled: [] });
let own = (await load("importer")) ?? fresh();
const [root, viewer] = [el("div", { class: "narrow" }), new Viewer()];
let chosen = "";

async function update(focus = "") {
  await keep("importer", own);
  draw();
  $(focus)?.focus();
  if (own.step === "answer" && own.files.length) await viewer.show(own.files, own.assessment, own.procedure);
}

// What the files say comes before what was answered or typed.
async function check() {
  const { answers, declared, options, option } = own;
  const given = { ...options[option].settings, "vehicle.market_date": answers.market_date, "vehicle.annual_units": answers.annual_units };
  Object.assign(own, { procedure: options[option].procedure, typed: {}, overruled: [] });
  if (own.files.length) await judge(own);
  const read = own.files.length ? currentResult(own) : null;
  const stated = (key) => read && [...read.identity, ...read.recorded].find((each) => each.key === key);
  const hasFigures = read && (Object.keys(read.declared_only).length > 0 || Object.values(read.results).some((each) => each.headline));
  const figuresGiven = Object.entries(hasFigures ? {} : (declared ?? {})).map(([name, value]) => [`declared.${name}`, value]);
  own.typed = Object.fromEntries([...Object.entries(given), ...figuresGiven].filter(([key, value]) => value && !stated(key)));
  own.overruled = ["vehicle.market_date", "vehicle.annual_units"].filter((key) => given[key] && stated(key) && stated(key).value !== given[key]).map(stated);
  if (hasFigures) own.declared = null;
  if (read || !own.files.length) await judge(own);
  own.step = "answer";
  await update("answer");
}

// Before any question, the files may tell which kind of vehicle they are of.
async function glance() {
  const trial = { ...own, procedure: "", typed: {} };
  await judge(trial);
  const ids = trial.problems ? (valuesIn(trial.problems[0].message, "likely")?.ids.split(", ") ?? []) : [trial.assessment.procedure];
  own.seems = ["car", "motorcycle"].find((kind) => ids.length > 0 && ids.every((id) => id.includes(`-${kind}`))) ?? "";
  if (own.step !== "questions" || !own.seems || own.answers.chosen) return;
  own.answers.vehicle = own.seems;
  await update();
}

async function answer({ target }) {
  const given = Object.fromEntries(new FormData(target));
  own.answers = { vehicle: given.vehicle, market_date: given.market_date, annual_units: given.vehicle === "car" ? given.annual_units : "" };
  own.declared &&= Object.fromEntries(DECLARED.map((name) => [name, given[name].trim()]));
  Object.assign(own, { options: await json("which", own.answers), option: 0 });
  await check();
  // A model that runs out under an earlier stage keeps the method that it was tested by.
  const filed = own.options.findIndex((each) => each.procedure === own.assessment?.filed_as);
  if (filed > 0 && own.options[filed].procedure !== own.procedure) await ((own.option = filed), check());
}

export async function take(files) {
  addFiles(own, files);
  if (own.step === "answer") return check();
  Object.assign(own, { step: "questions", declared: null });
  await update("market-date");
  await glance();
}

async function remove(file) {
  removeFile(own, file);
  if (!own.files.length && !own.declared) own = fresh();
  await (own.step === "answer" ? check() : update());
}

function steps() {
  const names = ["start", "questions", "answer"];
  return el("ol", { class: "steps" }, names.map((name, n) => el("li", { "aria-current": own.step === name ? "step" : null, class: n < names.indexOf(own.step) && "done" }, t(`step_${name}`))));
}

function start() {
  const typing = () => (Object.assign(own, { step: "questions", declared: {} }), update("declared-total"));
  return [dropZone("report", t("drop_report"), t("drop_report_hint"), take), el("p", { class: "centred" }, button("no-file", t("no_file"), typing, "link"))];
}

function questions() {
  const remember = ({ target }) => {
    (DECLARED.includes(target.name) ? own.declared : own.answers)[target.name] = target.value;
    if (target.name === "vehicle") update((own.answers.chosen = true) && target.id);
    else keep("importer", own);
  };
  const kind = (value) => el("label", { class: "choice" }, el("input", { id: `vehicle-${value}`, type: "radio", name: "vehicle", value, checked: own.answers.vehicle === value, click: () => (own.answers.chosen = true) }), t(value));
  const figure = (name) => labelled(t(`declared_${name}`), el("input", { id: `declared-${name}`, name, inputmode: "decimal", pattern: " *[0-9]+([.][0-9]+)? *", value: own.declared[name], required: name === "total" }));
  return card("", fileChips(own.files, remove), el("form", { class: "questions", submit: working(answer), input: remember },
    own.declared && el("fieldset", {}, el("legend", {}, t("declared_figures")), el("div", { class: "fields" }, DECLARED.map(figure))),
    el("fieldset", {}, el("legend", {}, t("which_vehicle")), el("div", { class: "actions" }, kind("car"), kind("motorcycle"))),
    labelled(t("when_shipped"), el("input", { id: "market-date", name: "market_date", type: "date", required: true, max: "2100-12-31", value: own.answers.market_date })),
    own.answers.vehicle === "car" && labelled(t("how_many"), el("input", { id: "annual-units", name: "annual_units", type: "number", min: 1, max: 10_000_000, value: own.answers.annual_units })),
    el("div", { class: "actions" }, el("button", { id: "check" }, t("check_limit")), button("start-again", t("start_again"), startAgain, "quiet"))));
}

const startAgain = () => ((own = fresh()), update("report"));

// Something other than the inferred values is to be settled, such as two files that disagree.
const isInDoubt = (assessment) => assessment.findings.some((each) => each.rule === "data.confirmed" && each.status === "missing" && !valuesIn(each.detail, "inferred"));

function againstTheLimit(assessment) {
  const figure = headline(assessment);
  const isOver = assessment.findings.some((each) => each.rule.startsWith("limit.") && each.status === "fail");
  const state = isOver ? "over" : isInDoubt(assessment) ? "doubt" : figure?.status !== "pass" ? "unknown" : assessment.verdict === "invalid" ? "moot" : figure.isDeclared ? "declared" : "within";
  const tone = { over: "fail", doubt: "missing", unknown: "missing", moot: "fail", declared: "declared", within: assessment.verdict === "conforming" ? "pass" : "declared" }[state];
  const unproven = assessment.areas.filter((each) => ["missing", "declared", "failed"].includes(each.standing) && each.id !== "result").map((each) => wording(assessment)(each.label));
  const list = new Intl.ListFormat(language()).format(unproven.map((each) => (language() === "en" ? each.toLowerCase() : each)));
  return [
    el("div", { id: "answer", class: `banner large ${tone}`, tabindex: "-1", "data-limit": state, "data-verdict": assessment.verdict }, el("span", { class: "mark", "aria-hidden": true }, MARKS[tone]),
      el("div", {}, el("h2", {}, t(assessment.verdict === "conforming" ? "limit_conforming" : `limit_${state}`)), figure && state !== "doubt" && el("p", {}, t("figure_and_limit", { figure: figure.text, limit: figure.limit })))),
    el("div", { class: "columns" },
      el("div", {}, el("h3", {}, t("shows")), el("p", {}, t(assessment.verdict === "conforming" ? "meaning_conforming" : `shows_${state}`))),
      el("div", {}, el("h3", {}, t("does_not_show")), el("p", {}, unproven.length > 0 && `${t("not_yet_shown", { areas: list })} `, t("not_a_certificate")))),
  ];
}

function nextSteps(assessment) {
  const open = assessment.findings.filter((each) => needsAttention(each) && each.status !== "warning" && (each.rule !== "data.confirmed" || isInDoubt(assessment)));
  const say = wording(assessment);
  const request = (id, format, look) => button(id, t(id), working(() => download("request", { ...queryOf(own), format }, fieldsOf(own))), look);
  const isAsking = open.length > 0 || assessment.requests.length > 0;
  const addDocuments = (files) => ((own.documents = [...own.documents, ...files]), update());
  return [
    isAsking && card("", el("h2", {}, t("ask_laboratory")), el("p", {}, t("ask_hint")),
      el("div", { class: "actions" }, request("letter", "pdf"), request("reply_workbook", "xlsx", "quiet"), request("letter_text", "text", "quiet")),
      open.length > 0 && findingRows(open, assessment),
      assessment.requests.map(({ document, title, needs }) => details(`request-${document}`, `${say(title)} (${needs.length})`,
        el("ul", { class: "needs" }, needs.map((need) => el("li", {}, say(need.label), el("small", {}, say(need.condition)))))))),
    isAsking && dropZone("reply", t("drop_reply"), t("drop_reply_hint"), take),
    card("", el("h2", {}, t("file_it")), el("p", {}, t(isAsking ? "package_early" : "package_hint")),
      own.documents.length > 0 && el("p", { class: "soft" }, own.documents.map((each) => each.name).join(", ")),
      el("div", { class: "actions" }, button("package", t("package"), working(() => downloadPackage(own, {}, { documents: own.documents })), isAsking ? "quiet" : ""),
        button("pdf", t("pdf"), working(() => download("render", queryOf(own), fieldsOf(own))), "quiet"), chooser("documents", t("add_documents"), addDocuments, "quiet"))),
  ];
}

function whatWasRead(assessment) {
  const choose = (viewer.onClaim = working(async (claim) => ((chosen = claimId(claim, assessment)), draw(), viewer.light([claim.place]))));
  const accept = working(async () => (await correct(own, { accept: true }), check()));
  const count = inferredIn(assessment).length;
  return own.files.length > 0 && card("", details("what-was-read", el("h2", {}, count ? t("check_inferred", { count }) : t("what_was_read")),
    el("div", { class: "bench" }, viewer.node, el("div", { class: "scrolls", id: "claims" }, claimList(assessment, { chosen, choose, accept, hasDocument: true }))), count > 0 && !assessment.requests.length));
}

function result() {
  const [assessment, option] = [currentResult(own), own.options[own.option]];
  const settle = (choice) => (Object.assign(own, choice), check());
  const title = (each) => [wording(each)(each.title), ...Object.values(each.settings).map((stage) => t("stage", { stage }))].join(" · ");
  const notices = [
    own.seems && own.seems !== own.answers.vehicle && t(`seems_${own.seems}`),
    ...(assessment ? own.overruled : []).map((each) => t("files_say", { name: wording(assessment)(each.label), value: each.value })),
  ].filter(Boolean).map((text) => el("p", { class: "notice" }, text));
  const change = () => ((own.step = "questions"), update("market-date"));
  return [
    card("", notices, assessment ? [againstTheLimit(assessment), areas(assessment), figures(assessment)] : [banner(own), problems(own, settle)],
      own.options.length > 1
        ? labelled(t("procedure"), select({ id: "option", value: String(own.option), change: working(({ target }) => settle({ option: Number(target.value) })) }, own.options.map((each, n) => [n, title(each)])))
        : el("p", { class: "soft" }, title(option)),
      el("div", { class: "remarks" }, option.notes.map((note) => el("p", {}, wording(option)(note)))), assessment && remarks(assessment),
      el("div", { class: "actions" }, fileChips(own.files, remove, own.unused), button("change-answers", t("change_answers"), change, "link"), button("start-again", t("start_again"), startAgain, "link"))),
    assessment ? [whatWasRead(assessment), nextSteps(assessment)] : dropZone("reply", t("add_files"), t("drop_report_hint"), take),
  ];
}

function draw() {
  redraw(root, el("div", { class: "lead" }, el("h1", {}, t("importer_title"))), steps(), { start, questions, answer: result }[own.step]());
}

export async function show(main) {
  main.replaceChildren(root);
  await update();
}
