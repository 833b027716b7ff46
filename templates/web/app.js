// The page's frame: its heading, its language, and which path is shown.

import { call, onUnauthorised } from "./api.js";
import { $, button, el, labelled, redraw, select } from "./dom.js";
import { alert, ask, working } from "./feedback.js";
import { dropped } from "./files.js";
import { loadProcedures } from "./procedures.js";
import { forgetEverything, whenNotKept } from "./store.js";
import { language, LANGUAGES, setLanguage, t } from "./words.js";

const PATHS = { import: "./importer.js", laboratory: "./laboratory.js", review: "./reviewer.js" };
let [current, asking] = [null, null];

async function askForToken() {
  const input = el("input", { id: "token", type: "password", autocomplete: "off", required: true, pattern: " *[!-~]+ *" });
  const given = await ask(t("token"), [el("p", {}, t("token_needed")), labelled(t("token"), input)], t("save"));
  if (given) sessionStorage.setItem("token", input.value.trim());
  asking = null;
  return given;
}

async function forget() {
  if (!(await ask(t("forget"), el("p", {}, t("forget_warning")), t("forget"), "danger"))) return;
  await forgetEverything();
  history.replaceState(null, "", location.pathname);
  location.reload();
}

function drawTop(name) {
  const change = ({ target }) => (setLanguage(target.value), route());
  redraw($("top"), el("a", { class: "brand", id: "brand", href: "#" }, "shedcheck"),
    el("nav", { "aria-label": "shedcheck" }, Object.keys(PATHS).map((each) => el("a", { id: `nav-${each}`, href: `#${each}`, "aria-current": each === name ? "page" : null }, t(`path_${each}`)))),
    el("div", { class: "actions" }, select({ id: "language", "aria-label": t("language"), value: language(), change }, LANGUAGES), button("forget", t("forget"), forget, "on-dark")));
}

const route = working(async (event) => {
  const hash = location.hash;
  const [name, ...rest] = hash.slice(1).split("/");
  const isPath = Object.hasOwn(PATHS, name);
  document.documentElement.lang = language();
  document.title = isPath ? `${t(`path_${name}`)} · shedcheck` : "shedcheck";
  drawTop(name);
  const [module] = await Promise.all([import(isPath ? PATHS[name] : "./home.js"), isPath && loadProcedures()]);
  if (hash !== location.hash) return;
  const showing = (current = module).show($("main"), ...rest);
  if (event) {
    $("main").focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  await showing;
});

onUnauthorised(() => (asking ??= askForToken()));
whenNotKept(() => alert([t("not_kept")]));
addEventListener("hashchange", route);
document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => event.target.type !== "file" && (current?.take ? dropped(event, current.take) : event.preventDefault()));
// This starts the service's workers while a person is still reading.
call("health").catch(() => {});
route();
