// The page's own words, and the results' words in the chosen language.

import { $ } from "./dom.js";

const WORDS = JSON.parse($("words").textContent);
const escaped = (text) => text.replace(/[.*+?^$()|[\]\\]/g, "\\$&");
const pattern = (template) => new RegExp(escaped(template).replace(/\{(\w+)\}/g, "(?<$1>.+?)"), "g");
const filledIn = (template, values) => template.replace(/\{(\w+)\}/g, (_all, name) => values[name]);
const REWORDINGS = JSON.parse($("rewordings").textContent).map(([key, from, to]) => ({ key, from: pattern(from), to }));

export const LANGUAGES = [["zh-Hant", "繁體中文"], ["zh-Hans", "简体中文"], ["en", "English"]];

function preferred() {
  const tag = navigator.language.toLowerCase();
  return /^zh-(tw|hk|mo|hant)/.test(tag) ? "zh-Hant" : tag.startsWith("zh") ? "zh-Hans" : "en";
}

let chosen = localStorage.getItem("language") in WORDS ? localStorage.getItem("language") : preferred();
export const language = () => chosen;

export function setLanguage(code) {
  localStorage.setItem("language", (chosen = code));
}

export const t = (key, values = {}) => filledIn(WORDS[chosen][key], values);

// A message that names a command or a flag is put in terms of the page.
export function reworded(text) {
  return REWORDINGS.reduce((result, { from, to }) => result.replace(from, (...found) => filledIn(to, found.at(-1))), text);
}

// The values in one of those messages, such as the number of tests in a document.
export function valuesIn(text, key) {
  const found = REWORDINGS.filter((each) => each.key === key).map(({ from }) => [...text.matchAll(from)][0]).find(Boolean);
  return found && { ...found.groups };
}

export const wording = (carrier) => (text) => reworded(carrier.translations?.[chosen]?.[text] ?? text);
export const problemText = (problem) => reworded(problem.translations?.[chosen] ?? problem.message);
