// The reviewer's path: many submissions, a table of them, and each on its own.

import { add, batch, clear, downloadSummary, isWaiting, judgeWaiting } from "./batch.js";
import * as oneCase from "./case.js";
import { button, card, el, redraw } from "./dom.js";
import { ask, working } from "./feedback.js";
import { chooser, dropZone } from "./files.js";
import { editLetterhead } from "./letterhead.js";
import { overview, shownRows } from "./overview.js";
import { procedureSelect } from "./procedures.js";
import { keep, load } from "./store.js";
import { t } from "./words.js";

const root = el("div");
const settings = (await load("reviewer")) ?? { procedure: "", asOne: false };

export async function take(files) {
  if (!root.isConnected) return oneCase.take(files);
  await add(files, settings.asOne, settings.procedure);
  draw();
  await judgeWaiting(draw);
}

function intake() {
  const set = (change) => keep("reviewer", Object.assign(settings, change));
  return el("div", { class: "fields" }, procedureSelect("procedure", settings.procedure, ({ target }) => set({ procedure: target.value }), t("as_the_files_say")),
    el("label", { class: "check" }, el("input", { id: "as-one", type: "checkbox", checked: settings.asOne, change: ({ target }) => set({ asOne: target.checked }) }), t("as_one")));
}

function draw() {
  const letterhead = button("letterhead", t("letterhead"), editLetterhead, "quiet");
  const clearing = async () => (await ask(t("clear_table"), el("p", {}, t("only_here")), t("clear_table"), "danger")) && (await clear(), draw());
  if (!batch.length) {
    return redraw(root, el("div", { class: "lead" }, el("h1", {}, t("path_review")), el("p", {}, t("about_review"))),
      dropZone("submissions", t("drop_submissions"), t("drop_submissions_hint"), take, true), card("", intake(), el("div", { class: "actions" }, letterhead)));
  }
  redraw(root, card("", el("div", { class: "title-row" }, el("h1", {}, t("path_review")), el("div", { class: "actions" },
    chooser("submissions", t("add_files"), take, "quiet"), chooser("submissions-folder", t("choose_folder"), take, "quiet", true), letterhead,
    button("clear", t("clear_table"), clearing, "quiet"), button("summary", t("summary"), working(() => downloadSummary(shownRows())), "", { disabled: batch.some(isWaiting) }))),
  overview(draw)), card("", el("h2", {}, t("for_next_files")), intake()));
}

export async function show(main, id, earlier) {
  const [own, other] = [id, earlier].map((each) => batch.find((one) => String(one.id) === each));
  if (own && !isWaiting(own)) return Promise.all([oneCase.show(main, own, other), judgeWaiting(() => {})]);
  main.replaceChildren(root);
  draw();
  await judgeWaiting(draw);
}
