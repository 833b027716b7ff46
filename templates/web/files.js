// Taking files in: chosen or dropped, alone, in folders or in zips. A file's name is its path.

import { call } from "./api.js";
import { button, el, shape } from "./dom.js";
import { progress, working } from "./feedback.js";
import { t } from "./words.js";

const VERSION = document.documentElement.dataset.version;
const isHidden = (path) => path.split("/").some((part) => /^(\.|~\$|__MACOSX)/.test(part));
// As the service will write it, so that a place in a result leads back to its file.
const plain = (path) => path.replace(/["\\\p{C}]/gu, "_").replace(/\s+/g, " ").trim();
export const baseName = (path) => [...path.split("/").at(-1).trim()].slice(-150).join("");
export const stem = (name) => name.replace(/\.\w{1,8}$/, "");
export const isMapping = (file) => /\.toml$/i.test(file.name);

export function distinct(name, taken) {
  const used = new Set(taken.map((each) => each.toLowerCase()));
  let chosen = name;
  for (let number = 2; used.has(chosen.toLowerCase()); number++) chosen = `${stem(name)} (${number})${name.slice(stem(name).length)}`;
  return chosen;
}

async function below(entry) {
  if (entry.isFile) return [[entry.fullPath.slice(1), await new Promise((resolve, reject) => entry.file(resolve, reject))]];
  const [reader, found] = [entry.createReader(), []];
  for (let some; (some = await new Promise((resolve, reject) => reader.readEntries(resolve, reject))).length; ) found.push(...some);
  return (await Promise.all(found.map(below))).flat();
}

async function opened([path, file]) {
  const own = { name: plain(path), blob: new Blob([await file.arrayBuffer()]) };
  if (!/\.zip$/i.test(path)) return [own];
  const members = (await (await call("unpack", {}, { file: own })).formData()).getAll("files");
  return members.map((each) => ({ name: plain(`${stem(path)}/${decodeURIComponent(each.name)}`), blob: each.slice() }));
}

async function taken(pairs) {
  const files = (await Promise.all(pairs.filter(([path]) => !isHidden(path)).map(opened))).flat();
  return files.filter((file) => !isHidden(file.name)).sort((a, b) => a.name.localeCompare(b.name, "en", { numeric: true }));
}

// A document's pages are read, or recognised, once.
export async function withExtract(file) {
  if (file.version === VERSION || !/\.(pdf|docx|png|jpe?g|tiff?)$/i.test(file.name)) return;
  progress(t("reading", { name: baseName(file.name) }));
  try {
    file.extract = await (await call("extract", {}, { file })).blob();
  } catch (error) {
    if (![422, 501].includes(error.status)) throw error;
  }
  file.version = VERSION;
}

export const extractsOf = (files) => files.filter((each) => each.extract).map((each) => ({ name: "extract", blob: each.extract }));

export function dropped(event, use) {
  event.preventDefault();
  event.stopPropagation();
  const entries = [...event.dataTransfer.items].map((item) => item.webkitGetAsEntry?.()).filter(Boolean);
  const loose = [...event.dataTransfer.files].map((file) => [file.name, file]);
  return working(async () => {
    const files = await taken(entries.length ? (await Promise.all(entries.map(below))).flat() : loose);
    if (files.length) await use(files);
  })();
}

export function chooser(id, text, use, look = "", folders = false) {
  const change = working(async () => {
    const files = await taken([...input.files].map((file) => [file.webkitRelativePath || file.name, file]));
    input.value = "";
    if (files.length) await use(files);
  });
  const input = el("input", { id: `${id}-input`, type: "file", multiple: true, hidden: true, webkitdirectory: folders, change });
  return [button(id, text, () => input.click(), look), input];
}

export function dropZone(id, title, hint, use, folders = false) {
  const icon = shape("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, shape("path", { d: "M12 16V4m-5 5 5-5 5 5M4 15v4a1 1 0 0 0 1 1h14a1 1 0 0 0 1-1v-4" }));
  const zone = el("div", {
    id: `${id}-zone`,
    class: "drop",
    dragover: () => zone.classList.add("over"),
    dragleave: () => zone.classList.remove("over"),
    drop: (event) => (zone.classList.remove("over"), dropped(event, use)),
  }, icon, el("strong", {}, title), el("p", {}, hint),
  el("div", { class: "actions" }, chooser(id, t("choose_files"), use), folders && chooser(`${id}-folder`, t("choose_folder"), use, "quiet", true)));
  return zone;
}

export function fileChips(files, remove, unused = []) {
  return el("ul", { class: "chips" }, files.map((file, index) => el("li", { class: unused.includes(file.name) && "unused" },
    file.name, unused.includes(file.name) && ` (${t("not_used")})`,
    button(`remove-${index}`, "×", working(() => remove(file)), "icon", { "aria-label": t("remove", { name: file.name }) }))));
}
