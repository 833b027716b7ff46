// The reviewing body's letterhead, which this browser keeps.

import { jsonFile } from "./api.js";
import { $, el, labelled } from "./dom.js";
import { ask } from "./feedback.js";
import { keep, load } from "./store.js";
import { t } from "./words.js";

export const letterhead = (await load("letterhead")) ?? { name: "", address: "", footer: "", signatories: [], logo: "" };
export const stationery = () => Object.values(letterhead).some((each) => each.length) && jsonFile("stationery.json", letterhead);

const inBase64 = (file) => new Promise((resolve) => {
  const reader = Object.assign(new FileReader(), { onload: () => resolve(reader.result.split(",")[1] ?? "") });
  reader.readAsDataURL(file);
});

export async function editLetterhead() {
  const texts = ["name", "address", "footer"];
  const body = [
    texts.map((name) => labelled(t(`letterhead_${name}`), el("input", { id: `letterhead-${name}`, maxlength: 300, value: letterhead[name] }))),
    labelled(t("signatories"), el("textarea", { id: "letterhead-signatories", rows: 3, maxlength: 300, value: letterhead.signatories.join("\n") })),
    labelled(t("logo"), el("input", { id: "letterhead-logo", type: "file", accept: "image/png,image/jpeg" })),
    letterhead.logo && el("label", { class: "check" }, el("input", { id: "letterhead-no-logo", type: "checkbox" }), t("remove_logo")),
  ];
  if (!(await ask(t("letterhead"), body, t("save")))) return;
  for (const name of texts) letterhead[name] = $(`letterhead-${name}`).value.trim();
  letterhead.signatories = $("letterhead-signatories").value.split("\n").map((each) => each.trim()).filter(Boolean).slice(0, 4);
  const [logo] = $("letterhead-logo").files;
  letterhead.logo = logo ? await inBase64(logo) : $("letterhead-no-logo")?.checked ? "" : letterhead.logo;
  await keep("letterhead", letterhead);
}
