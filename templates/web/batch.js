// The reviewer's submissions: judged a few at a time, kept one by one, and linked where they share data.

import { call, download, textFile } from "./api.js";
import { distinct } from "./files.js";
import { grouped } from "./grouping.js";
import { drop, dropAll, keep, loadAll } from "./store.js";
import { addFiles, currentResult, judge, submission } from "./submission.js";

const [PREFIX, AT_ONCE] = ["review/", 3];
export const batch = (await loadAll(PREFIX)).sort((a, b) => a.id - b.id);
const underWay = new Set();

export const keepOne = async (own) => batch.includes(own) && keep(PREFIX + own.id, own);
export const isWaiting = (own) => !own.assessment && !own.problems;

export async function add(files, asOne, procedure) {
  const added = grouped(files, asOne).map((group) => {
    const own = submission({ id: (batch.at(-1)?.id ?? 0) + 1, name: distinct(group.name, batch.map((each) => each.name)), procedure, same: [], sharing: [] });
    addFiles(own, group.files);
    batch.push(own);
    return own;
  });
  await Promise.all(added.map(keepOne));
  return added;
}

export async function remove(own) {
  batch.splice(batch.indexOf(own), 1);
  await drop(PREFIX + own.id);
}

export async function clear() {
  batch.length = 0;
  await dropAll(PREFIX);
}

// Results under their submissions' names, without what a summary does not read.
export function resultsFile(chosen, worded = false) {
  const lines = chosen.filter(currentResult).map(({ name, assessment }) => JSON.stringify({
    ...assessment, inputs: [{ ...assessment.inputs[0], name }, ...assessment.inputs.slice(1)], claims: [], charts: [], tables: [],
    ...(!worded && { translations: {}, findings: [], requests: [] }),
  }));
  return lines.length > 0 && textFile("results.jsonl", lines.join("\n"));
}

const unreadFile = (own) => own.problems && textFile(own.name, JSON.stringify({ problems: own.problems }));
export const downloadSummary = (chosen) => download("summary", {}, { results: [resultsFile(chosen, true), ...chosen.map(unreadFile)] });
export const linkedTo = (own) => batch.filter((each) => own.same.includes(each.name) || own.sharing.includes(each.name));

export async function link() {
  const results = resultsFile(batch);
  const rows = results ? (await (await call("summary", { format: "jsonl" }, { results })).text()).trim().split("\n").map((line) => JSON.parse(line)) : [];
  await Promise.all(batch.map((own) => {
    const row = rows.find((each) => each.file === own.name);
    const links = { same: row?.same_test_as ?? [], sharing: row?.shares_data_with ?? [] };
    return String([own.same, own.sharing]) !== String([links.same, links.sharing]) && keepOne(Object.assign(own, links));
  }));
}

// `tell` is called as each is judged.
export async function judgeWaiting(tell) {
  const next = () => batch.find((own) => isWaiting(own) && !underWay.has(own));
  async function work() {
    for (let own; (own = next()); ) {
      underWay.add(own);
      await judge(own).finally(() => underWay.delete(own));
      tell();
      await keepOne(own);
    }
  }
  if (!next()) return;
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  await link();
  tell();
}
