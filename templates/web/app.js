// The page's state, and its calls to the API.

import { assessmentCard, el, problemsCard } from "./view.js";

const $ = (id) => document.getElementById(id);
const WORDS = JSON.parse($("words").textContent);
const state = { procedures: [], answers: [], records: [], run: 0 };
const language = () => $("language").value;
const words = () => WORDS[language()];
const translated = (entry, text) => entry.translations[language()]?.[text] ?? text;

class Refusal extends Error {
  constructor(problems) {
    super();
    this.problems = problems;
  }
}

async function call(path, query = {}, files = null) {
  const body = files && new FormData();
  for (const [name, list] of Object.entries(files ?? {})) for (const file of list) body.append(name, file);
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const headers = $("token").value ? { Authorization: `Bearer ${$("token").value.trim()}` } : {};
  const response = await fetch(`v1/${path}?${search}`, { method: body ? "POST" : "GET", body, headers }).catch(() => null);
  if (response?.ok) return response;
  if (response?.status === 401) {
    $("token-field").hidden = false;
    $("token").focus();
    throw new Refusal([{ message: words().token_needed }]);
  }
  const details = await response?.json().catch(() => null);
  throw new Refusal(details?.problems?.length ? details.problems : [{ message: details?.detail ?? words().offline }]);
}

const reporting = (place, action) => async (event) => {
  event?.preventDefault();
  try {
    await action(event);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    $(place).textContent = error.problems.map((problem) => problem.translations?.[language()] ?? problem.message).join(" ");
    $(place).scrollIntoView({ block: "nearest" });
  }
};

async function download(path, query, files) {
  const response = await call(path, { language: language(), ...query }, files);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  const link = el("a", { href: URL.createObjectURL(await response.blob()), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

function drawProcedures() {
  for (const id of ["procedure", "judge-as"]) {
    const chosen = $(id).value || (id === "procedure" ? "tw-car-2019" : "");
    const options = state.procedures.map((each) => el("option", { value: each.id, selected: each.id === chosen && "" }, `${translated(each, each.title)} (${each.id})`));
    $(id).replaceChildren(...(id === "judge-as" ? [el("option", { value: "" }, words().own)] : []), ...options);
  }
}

function drawAnswers() {
  $("answers").replaceChildren(...state.answers.map((answer) => el("div", { class: "answer" },
    el("strong", {}, `${translated(answer, answer.title)} (${answer.procedure})`),
    el("small", {}, [answer.clause, ...Object.entries(answer.settings).map((pair) => pair.join(" = "))].join(" · ")),
    answer.notes.map((note) => el("p", {}, translated(answer, note))),
    el("details", {}, el("summary", {}, words().ask), answer.requests.map(({ title, needs }) =>
      [el("h3", {}, translated(answer, title)), el("ul", { class: "needs" }, needs.map(({ label, condition }) =>
        el("li", {}, translated(answer, label), condition && el("small", {}, translated(answer, condition)))))])))));
}

function drawRecord({ file, assessment, problems }) {
  if (problems) return problemsCard(file.name, problems, words(), language());
  const button = (report, word, look) => el("button", {
    class: look,
    "data-report": report,
    click: reporting("status", () => download("render", { report, procedure: $("judge-as").value }, { record: [file], parts: $("parts").files })),
  }, words()[word]);
  const markable = !/\.(json|xml|docx|png|jpe?g|tiff?)$/i.test(file.name);
  return assessmentCard(file.name, assessment, words(), language(), [button("pdf", "pdf", false), markable && button("annotated", "marked", "quiet")]);
}

function drawRecords() {
  const finished = state.records.filter((record) => record.assessment || record.problems);
  $("results").replaceChildren(...finished.map((record) => (record.card ??= drawRecord(record))));
  $("actions").hidden = state.records.length === 0;
  $("package").disabled = !state.records.every((record) => record.assessment);
}

function drawAll() {
  document.documentElement.lang = language();
  for (const node of document.querySelectorAll("[data-word]")) node.textContent = words()[node.dataset.word];
  for (const record of state.records) record.card = null;
  $("status").textContent = "";
  drawProcedures();
  drawAnswers();
  drawRecords();
}

async function check(files) {
  const run = ++state.run;
  const records = (state.records = files.map((file) => ({ file })));
  drawRecords();
  for (const [index, record] of records.entries()) {
    $("status").textContent = `${words().working} ${index + 1} / ${records.length}`;
    try {
      const response = await call("validate", { procedure: $("judge-as").value }, { record: [record.file], parts: $("parts").files });
      record.assessment = await response.json();
    } catch (error) {
      record.problems = error.problems ?? [{ message: words().offline }];
    }
    if (run !== state.run) return;
    drawRecords();
  }
  $("status").textContent = records.length ? words().done : "";
}

const held = () => state.records.map((record) => record.file);

async function add(files) {
  const names = files.map((file) => file.name);
  await check([...files, ...held().filter((file) => !names.includes(file.name))]);
  $("results").firstElementChild?.focus();
}

const loadProcedures = reporting("status", async () => {
  state.procedures = await (await call("procedures")).json();
  drawAll();
});

function preferredLanguage() {
  const tag = navigator.language.toLowerCase();
  return localStorage.getItem("language") ?? (/^zh-(tw|hk|mo|hant)/.test(tag) ? "zh-Hant" : tag.startsWith("zh") ? "zh-Hans" : "en");
}

$("language").value = preferredLanguage();
$("language").onchange = () => {
  localStorage.setItem("language", language());
  drawAll();
};
$("token").onchange = loadProcedures;
$("which").onsubmit = reporting("answers", async () => {
  state.answers = await (await call("which", Object.fromEntries(new FormData($("which"))))).json();
  $("procedure").value = state.answers[0].procedure;
  drawAnswers();
});
for (const id of ["template", "example"]) {
  $(id).onclick = reporting("answers", () => download(`procedures/${$("procedure").value}/template`, { example: id === "example" }));
}
$("choose").onclick = () => $("records").click();
$("records").onchange = () => {
  add([...$("records").files]);
  $("records").value = "";
};
$("parts").onchange = $("judge-as").onchange = () => check(held());
$("clear").onclick = () => {
  $("parts").value = $("documents").value = "";
  check([]);
  $("choose").focus();
};
$("package").onclick = reporting("status", () =>
  download("package", { procedure: $("judge-as").value }, { records: held(), parts: $("parts").files, documents: $("documents").files }));
document.ondragover = (event) => event.preventDefault();
document.ondrop = (event) => {
  if (event.target.type === "file") return;
  event.preventDefault();
  add([...event.dataTransfer.files]);
};
drawAll();
loadProcedures();
