// The laboratory's own records and mappings, which this browser keeps from one test to the next.

import { call, download, json, jsonFile, textFile } from "./api.js";
import { badge, button, el } from "./dom.js";
import { working } from "./feedback.js";
import { chooser, distinct, dropZone, extractsOf, withExtract } from "./files.js";
import { detail } from "./outcome.js";
import { drop, keep, load, loadAll } from "./store.js";
import { t, wording } from "./words.js";

const PREFIX = "records/";
const STATE_TONES = { failed: "fail", overdue: "fail", absent: "missing", undecided: "missing", due: "warning", in_date: "pass", no_interval: "none" };
const STANDING = [["enclosure.id", /^(enclosure\.(?!blank)|calibration\.|instruments\.|declarations\.enclosure)/], ["fuel.batch", /^fuel\./], ["vehicle.family", /^(permeability\.|canister\.(?!break|butane|load|fill))/]];

export const records = await loadAll(PREFIX);
let index = await load("index");
let survey = null;

async function put(file) {
  const stored = { ...file, saved: `${Date.now()} ${Math.random()}` };
  const at = records.findIndex((each) => each.name === file.name);
  records.splice(at < 0 ? records.length : at, 1, stored);
  survey = null;
  await keep(PREFIX + file.name, stored);
}

export const keepMapping = ({ name, text }) => put(textFile(name, text));

export async function removeRecord(name) {
  records.splice(0, Infinity, ...records.filter((each) => each.name !== name));
  survey = null;
  await drop(PREFIX + name);
}

const isSame = async (a, b) => a.size === b.size && indexedDB.cmp(await a.arrayBuffer(), await b.arrayBuffer()) === 0;

// Two checks may have one file name, and neither may push the other out.
async function add(files) {
  for (const file of files) {
    const name = file.name.replace(/^laboratory\//, "");
    const known = records.find((each) => each.name === name);
    if (known && (await isSame(known.blob, file.blob))) continue;
    await withExtract(file);
    await put({ ...file, name: distinct(name, records.map((each) => each.name)) });
  }
}

// As a request takes them. The test's own mapping goes with it, and is left out here.
export async function laboratory(without = "") {
  const files = records.filter((each) => each.name !== without);
  if (!files.length) return {};
  for (const file of files) await withExtract(file);
  const [signature, extracts] = [document.documentElement.dataset.version + files.map((each) => each.saved).sort(), extractsOf(files)];
  if (index?.signature !== signature) {
    const response = await call("lab/index", {}, { lab: files, extracts: [...extracts, index] });
    await keep("index", (index = { name: "index", blob: await response.blob(), signature }));
  }
  return { files, extracts: [...extracts, index] };
}

// Of the typed values, those that hold for more than this test, by whose they are.
export function standingValues({ typed, assessment }) {
  return STANDING.flatMap(([key, pattern]) => {
    const [id, own] = [detail(assessment, key), Object.entries(typed).filter(([name]) => name !== key && pattern.test(name))];
    return id && own.length ? [{ id, values: { [key]: id, ...Object.fromEntries(own) } }] : [];
  });
}

export async function keepStanding(own) {
  const day = detail(own.assessment, "report.tested_on") || undefined;
  for (const { id, values } of standingValues(own)) {
    const name = distinct(`${id.replace(/[^\p{L}\p{N}-]+/gu, "_")} ${day ?? ""}`.trim() + ".json", records.map((each) => each.name));
    await put(jsonFile(name, { format: 1, procedure: own.assessment.procedure, typed: { ...values, "report.tested_on": day } }));
  }
}

function dues() {
  const say = wording(survey);
  const headings = ["enclosure", "check", "done_on", "due_by", "status"].map((key) => el("th", { scope: "col" }, t(key)));
  return [survey.dues.length > 0 && el("table", { class: "figures", id: "dues" }, el("thead", {}, el("tr", {}, headings)), el("tbody", {}, survey.dues.map((each) =>
    el("tr", {}, [each.enclosure, `${say(each.label)} ${each.instrument}`, each.done, each.due, badge(STATE_TONES[each.state], t(`due_${each.state}`))].map((cell) => el("td", {}, cell)))))),
  el("div", { class: "remarks" }, survey.warnings.map((text) => el("p", {}, say(text))))];
}

// `changed` is called when the records are, and `draw` when only the panel is.
export function recordsPanel(procedure, changed, draw) {
  const adding = async (files) => (await add(files), changed());
  const fields = async () => laboratory().then(({ files, extracts }) => ({ lab: files, extracts }));
  if (!records.length) return dropZone("records", t("drop_records"), t("records_hint"), adding, true);
  return [
    el("p", { class: "soft" }, t("records_hint")),
    el("div", { class: "actions" }, chooser("records", t("add_files"), adding, "quiet"), chooser("records-folder", t("choose_folder"), adding, "quiet", true),
      button("export", t("export"), working(() => download("pack", {}, { lab: records })), "quiet"),
      button("survey", t("show_dues"), working(async () => ((survey = await json("lab", { procedure }, await fields())), draw())), "quiet"),
      button("survey-pdf", t("control_charts"), working(async () => download("lab", { procedure, format: "pdf" }, await fields())), "quiet")),
    survey && dues(),
    el("ul", { class: "chips" }, records.map(({ name }, n) => el("li", {}, name,
      button(`remove-record-${n}`, "×", working(async () => (await removeRecord(name), changed())), "icon", { "aria-label": t("remove", { name }) })))),
  ];
}
