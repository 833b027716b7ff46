// Choosing a procedure, and its templates.

import { download, listing } from "./api.js";
import { button, el, labelled, select } from "./dom.js";
import { working } from "./feedback.js";
import { t, wording } from "./words.js";

export const procedures = [];

export async function loadProcedures() {
  procedures.splice(0, Infinity, ...(await listing("procedures")));
}

export const fieldsOfProcedure = (id) => listing(`procedures/${encodeURIComponent(id)}/fields`);

export function procedureSelect(id, value, change, none = "") {
  const options = procedures.map((each) => [each.id, wording(each)(each.title)]);
  return labelled(t("procedure"), select({ id, value, change }, none ? [["", none], ...options] : options), "grows");
}

let chosen = "tw-car-2019";

// `lab` gives the laboratory's records, which a short template leaves out.
export function templates(lab) {
  const path = () => `procedures/${encodeURIComponent(chosen)}/template`;
  async function blank() {
    const { files, extracts } = await lab();
    await download(path(), {}, files && { lab: files, extracts });
  }
  return [el("p", { class: "soft" }, t("template_hint")),
    el("div", { class: "fields" }, procedureSelect("template-procedure", chosen, ({ target }) => (chosen = target.value)),
      el("div", { class: "actions" }, button("template", t("template"), working(blank), "quiet"), button("example", t("example"), working(() => download(path(), { example: true })), "quiet")))];
}
