// Calls to the service. A file is `{ name, blob }`.

import { el } from "./dom.js";
import { language, t } from "./words.js";

export class Refusal extends Error {
  constructor(problems, status = 0) {
    super();
    Object.assign(this, { problems, status });
  }
}

const OWN_WORDS = { 401: "token_needed", 413: "too_large", 429: "busy" };
let askForToken = async () => false;
export const onUnauthorised = (ask) => (askForToken = ask);
export const textFile = (name, text) => ({ name, blob: new Blob([text]) });
export const jsonFile = (name, tree) => textFile(name, JSON.stringify(tree));

function formOf(fields) {
  const form = new FormData();
  for (const [name, given] of Object.entries(fields)) {
    for (const each of [given].flat().filter(Boolean)) {
      if (typeof each === "string") form.append(name, each);
      else form.append(name, each.blob, each.name);
    }
  }
  return form;
}

export async function call(path, query = {}, fields = null) {
  const search = new URLSearchParams(Object.entries(query).filter(([, value]) => value));
  const token = sessionStorage.getItem("token");
  const options = { method: fields ? "POST" : "GET", body: fields && formOf(fields), headers: token ? { Authorization: `Bearer ${token}` } : {} };
  const response = await fetch(`v1/${path}?${search}`, options).catch(() => null);
  if (response?.ok) return response;
  if (response?.status === 401 && (token !== sessionStorage.getItem("token") || (await askForToken()))) return call(path, query, fields);
  const told = await response?.json().catch(() => null);
  const own = OWN_WORDS[response?.status] ?? (!told && "offline");
  const problems = own ? [{ message: t(own) }] : told.problems?.length ? told.problems : [{ message: told.detail }];
  throw new Refusal(problems, response?.status);
}

export const json = async (...request) => (await call(...request)).json();

const remembered = new Map();

export function listing(path) {
  if (!remembered.has(path)) remembered.set(path, json(path).catch((error) => (remembered.delete(path), Promise.reject(error))));
  return remembered.get(path);
}

export function save({ name, blob }) {
  const link = el("a", { href: URL.createObjectURL(blob), download: name });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

export async function download(path, query, fields, stem = "") {
  const response = await call(path, path === "pack" ? query : { language: language(), ...query }, fields);
  const name = decodeURIComponent(response.headers.get("Content-Disposition").split("''")[1]);
  save({ name: stem ? stem + name.match(/(-request|-reply|-marked)?\.\w+$/)[0] : name, blob: await response.blob() });
}
