// The three paths.

import { el, shape } from "./dom.js";
import { t } from "./words.js";

const ICONS = {
  import: "M6 3h8l4 4v14H6zM14 3v4h4M9 14l2 2 4-4",
  laboratory: "M9 3h6M10 3v6l-5 10a1.4 1.4 0 0 0 1.3 2h11.4a1.4 1.4 0 0 0 1.3-2L14 9V3M7.5 15h9",
  review: "M4 6l1.5 1.5L8 5M4 12l1.5 1.5L8 11M4 18l1.5 1.5L8 17M12 6h8M12 12h8M12 18h8",
};

export function show(main) {
  main.replaceChildren(el("div", { class: "lead hero" }, el("h1", {}, t("tagline")), el("p", {}, t("about"))),
    el("ul", { class: "paths" }, Object.entries(ICONS).map(([name, d]) => el("li", {}, el("a", { id: `path-${name}`, class: "card", href: `#${name}` },
      shape("svg", { viewBox: "0 0 24 24", "aria-hidden": true }, shape("path", { d })), el("h2", {}, t(`path_${name}`)), el("p", {}, t(`about_${name}`)), el("span", { class: "go" }, `${t("start")} →`))))),
    el("p", { class: "soft centred" }, t("privacy")));
}
