// The documents beside what was read from them. It lights places up, and lets a person point at one.

import { call, json, Refusal } from "./api.js";
import { button, el, redraw, select } from "./dom.js";
import { working } from "./feedback.js";
import { extractsOf } from "./files.js";
import { page } from "./pages.js";
import { block, holds, located, rectangle } from "./places.js";
import { grid } from "./sheet.js";
import { problemText, t } from "./words.js";

const [SHOWN_ROWS, ROWS_BEFORE] = [120, 20];

export class Viewer {
  node = el("section", { class: "card viewer", id: "viewer", keydown: (event) => event.key === "Escape" && this.stopPointing() });
  onClaim = () => {};
  #fetched = new WeakMap();
  #files = [];
  #lit = [];
  #at = { name: "", sheet: 0, row: 0, page: 1, asText: false };
  #assessment;
  #procedure;
  #pointing;
  #turn = 0;

  #once(file, key, fetch) {
    if (!this.#fetched.has(file.blob)) this.#fetched.set(file.blob, new Map());
    const known = this.#fetched.get(file.blob);
    if (!known.has(key)) known.set(key, fetch().catch((error) => (error.status !== 422 && known.delete(key), Promise.reject(error))));
    return known.get(key);
  }

  viewOf(file, start = 0) {
    const query = { procedure: this.#procedure, start };
    return this.#once(file, JSON.stringify(query), () => json("view", query, { file, extracts: extractsOf([file]) }));
  }

  #picture(file, number) {
    return this.#once(file, number, async () => URL.createObjectURL(await (await call("page", { number }, { file })).blob()));
  }

  show(files, assessment, procedure) {
    [this.#files, this.#assessment, this.#procedure] = [files, assessment, procedure];
    if (!files.some((each) => each.name === this.#at.name)) [this.#at, this.#lit] = [{ name: files[0]?.name, sheet: 0, row: 0, page: 1 }, []];
    return this.#draw();
  }

  async light(places) {
    this.#lit = places.map((place) => located(place, this.#assessment));
    const file = this.#lit.map((each) => this.#files.find(({ name }) => name === each.file)).find(Boolean);
    if (file) {
      const first = this.#lit.find((each) => each.file === file.name);
      const range = block(first, await this.viewOf(file));
      const row = (range?.top ?? 0) < SHOWN_ROWS ? 0 : range.top - ROWS_BEFORE;
      this.#at = { ...this.#at, name: file.name, sheet: range?.sheet ?? 0, row, page: rectangle(first.ends[0])?.page ?? 1 };
    }
    await this.#draw();
    const [lit, frame] = [".lit", ".scrolls"].map((each) => this.node.querySelector(each));
    if (!lit) return;
    const [inner, outer] = [lit, frame].map((each) => each.getBoundingClientRect());
    frame.scrollBy(inner.right > outer.right || inner.left < outer.left ? inner.left - outer.left - outer.width / 3 : 0, inner.top - outer.top - outer.height / 3);
    this.node.scrollIntoView({ block: "nearest" });
  }

  // `use` takes the file's name, the sheet, the row and the column.
  async point(prompt, use) {
    this.#pointing = { prompt, use, from: document.activeElement.id };
    await this.#draw();
    (this.node.querySelector("td[tabindex='0']") ?? this.node.querySelector("#viewer-text"))?.focus();
  }

  stopPointing() {
    const from = this.#pointing?.from;
    this.#pointing = null;
    document.getElementById(from)?.focus({ preventScroll: true });
    return this.#draw();
  }

  #go(change) {
    return working(async (event) => {
      Object.assign(this.#at, change(event?.target.value));
      await this.#draw();
      this.node.querySelector(".scrolls")?.scrollTo(0, 0);
    });
  }

  #controls(view, isPage) {
    const { sheet, row, page: number, asText } = this.#at;
    const [position, last, name, step] = isPage ? [number - 1, view.pages.length, "page", 1] : [row, view.sheets[sheet]?.count ?? 0, "row", SHOWN_ROWS];
    const move = (id, text, by, disabled) => button(`viewer-${id}`, text, this.#go(() => ({ [name]: Math.max(0, this.#at[name] + by) })), "quiet small", { "aria-label": t(id), disabled });
    return [
      view.sheets.length > 1 && select({ id: "viewer-sheet", "aria-label": t("sheet"), value: String(sheet), change: this.#go((value) => ({ sheet: Number(value), row: 0 })) }, view.sheets.map((each, n) => [n, each.name])),
      view.pages.length > 0 && button("viewer-text", t("as_text"), this.#go(() => ({ asText: !asText })), "quiet small", { "aria-pressed": Boolean(asText) }),
      last > step && el("span", { class: "pager" }, move("previous", "‹", -step, position < 1), `${position + 1} / ${last}`, move("next", "›", step, position + step >= last)),
    ];
  }

  async #content(file) {
    const first = await this.viewOf(file);
    const { sheet, row, page: number, asText } = this.#at;
    const [known, isPage] = [first.sheets[sheet], first.pages.length > 0 && !asText];
    const view = known && Math.min(row + SHOWN_ROWS, known.count) > known.rows.length ? await this.viewOf(file, row) : first;
    const blocks = (entries) => entries.filter(([place]) => place.file === file.name).map(([place, claim]) => [block(place, view), claim]).filter(([range]) => range);
    const read = blocks((this.#assessment?.claims ?? []).map((claim) => [located(claim.place, this.#assessment), claim]));
    const lit = blocks(this.#lit.map((place) => [place]));
    const at = (entries, ...cell) => entries.find(([range]) => holds(range, sheet, ...cell));
    const lookOf = (...cell) => [at(read, ...cell) && (at(read, ...cell)[1].how === "inferred" ? "inferred" : "read"), at(lit, ...cell) && "lit"].filter(Boolean).join(" ");
    const choose = working(async (...cell) => {
      const use = this.#pointing?.use;
      if (use) await Promise.all([this.stopPointing(), use(file.name, sheet, ...cell)]);
      else if (at(read, ...cell)) await this.onClaim(at(read, ...cell)[1]);
    });
    const drawn = isPage
      ? page(view, number, await this.#picture(file, number), t("page_of", { number, name: file.name }), lookOf, choose)
      : known && grid(view.sheets[sheet], row, SHOWN_ROWS, file.name, lookOf, choose);
    return [this.#controls(first, isPage), drawn];
  }

  async #draw() {
    const [turn, file] = [++this.#turn, this.#files.find((each) => each.name === this.#at.name)];
    const [controls, content] = await (file ? this.#content(file) : Promise.resolve([])).catch((error) => {
      if (!(error instanceof Refusal)) throw error;
      return [null, el("p", { class: "empty" }, problemText(error.problems[0]))];
    });
    if (turn !== this.#turn) return;
    const cell = this.node.contains(document.activeElement) && document.activeElement.dataset.cell;
    this.node.setAttribute("aria-label", t("documents"));
    this.node.classList.toggle("pointing", Boolean(this.#pointing));
    const another = this.#go((name) => ({ name, sheet: 0, row: 0, page: 1 }));
    redraw(this.node,
      el("div", { class: "toolbar" }, select({ id: "viewer-file", "aria-label": t("file"), value: this.#at.name, change: another }, this.#files.map(({ name }) => [name, name])), controls),
      this.#pointing && el("div", { class: "prompt", role: "status" }, el("span", {}, this.#pointing.prompt), button("stop-pointing", t("cancel"), () => this.stopPointing(), "quiet small")),
      el("div", { class: "scrolls", id: "viewer-frame", tabindex: content?.matches("table") ? null : "0", role: "group", "aria-label": this.#at.name }, content),
      el("p", { class: "legend" }, ["read", "inferred", "lit"].map((look) => el("span", { class: look }, t(`legend_${look}`)))));
    if (cell) this.node.querySelector(`td[data-cell="${cell}"]`)?.focus({ preventScroll: true });
  }
}
