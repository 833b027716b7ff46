// One test as the page holds it: its files, what was typed and corrected, and its latest result.

import { call, download, json, jsonFile, Refusal, textFile } from "./api.js";
import { baseName, distinct, extractsOf, stem, withExtract } from "./files.js";

const TYPED = "typed-values.json";

export function submission(more = {}) {
  return { files: [], main: "", unused: [], typed: {}, mapping: null, procedure: "", test: "", review: null, assessment: null, problems: null, ...more };
}

// A file replaces the one of its name. Which of them leads is then found anew.
export function addFiles(own, files) {
  const added = [];
  for (const file of files) added.push({ ...file, name: distinct(baseName(file.name), [TYPED, ...added.map((each) => each.name)]) });
  own.files = [...own.files.filter((file) => !added.some((each) => each.name === file.name)), ...added];
  const isOurReport = own.main && own.assessment && own.assessment.inputs[0].name !== own.main;
  Object.assign(own, { main: isOurReport ? own.main : "", unused: [] });
}

export function removeFile(own, file) {
  Object.assign(own, { files: own.files.filter((each) => each.name !== file.name), main: "", unused: [], test: "", assessment: null });
}

const typedFile = (own) => Object.keys(own.typed).length > 0 && jsonFile(TYPED, { format: 1, typed: own.typed });
const mappingFile = (own) => own.mapping && textFile(own.mapping.name, own.mapping.text);
export const queryOf = (own) => ({ procedure: own.procedure, test: own.test });

export function filesOf(own, mapped = true) {
  const used = own.files.filter((file) => !own.unused.includes(file.name));
  used.sort((a, b) => (b.name === own.main) - (a.name === own.main));
  return [...used, typedFile(own), mapped && mappingFile(own)].filter(Boolean);
}

// `lab` has a laboratory's files and their extracts.
export function fieldsOf(own, lab = {}) {
  const [record, ...parts] = filesOf(own);
  const reviews = own.review && jsonFile("review.json", own.review);
  return { record, parts, reviews, lab: lab.files, extracts: [...extractsOf(own.files), ...(lab.extracts ?? [])] };
}

async function assessed(own, lab) {
  const fields = fieldsOf(own, lab);
  if (own.main || own.files.length < 2) return json("validate", queryOf(own), fields);
  return json("validate", queryOf(own), { ...fields, record: null, folder: own.files, parts: [typedFile(own), mappingFile(own)] });
}

function settle(own, assessment) {
  const names = assessment.inputs.filter((each) => !each.from_lab).map((each) => each.name);
  if (!own.main && own.files.length > 1) own.unused = own.files.map((each) => each.name).filter((name) => !names.includes(name));
  own.main ||= own.files.length > 1 ? names[0] : (own.files[0]?.name ?? "");
  Object.assign(own, { assessment, problems: null });
}

// A refusal becomes its `problems`. The earlier assessment stays, for a person to correct things by.
export async function judge(own, lab = {}) {
  try {
    for (const file of own.files) await withExtract(file);
    settle(own, await assessed(own, lab));
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    own.problems = error.problems.map((each) => ({ ...each, passing: error.status !== 422 }));
  }
}

export async function correct(own, corrections, taken = []) {
  const [record, ...parts] = filesOf(own, false);
  const fields = { record, parts, mapping: mappingFile(own), extracts: extractsOf(own.files), corrections: JSON.stringify(corrections) };
  const text = await (await call("mapping", queryOf(own), fields)).text();
  own.mapping = { name: own.mapping?.name ?? distinct(`${stem(record.name)}.toml`, [...taken, ...own.files.map((each) => each.name)]), text };
}

export const currentResult = (own) => (own.problems ? null : own.assessment);
export const inferredIn = (assessment) => assessment.claims.filter((claim) => claim.how === "inferred");

export function downloadPackage(own, lab, more = {}) {
  const { record, ...fields } = fieldsOf(own, lab);
  return download("package", queryOf(own), { ...fields, records: record, ...more });
}
