// Builds elements. Every text goes in as a text node, so a user's words can never become markup.

const SVG = "http://www.w3.org/2000/svg";
const PROPERTIES = new Set(["value", "checked"]);

export const $ = (id) => document.getElementById(id);
const present = (children) => children.flat(4).filter((child) => child || child === 0);

function filled(node, attributes, children) {
  node.append(...present(children));
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (PROPERTIES.has(name)) node[name] = value ?? "";
    else if (name.startsWith("aria-") && value != null) node.setAttribute(name, value);
    else if (value !== false && value != null) node.setAttribute(name, value === true ? "" : value);
  }
  return node;
}

export const el = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
export const shape = (tag, attributes = {}, ...children) => filled(document.createElementNS(SVG, tag), attributes, children);
export const button = (id, text, click, look = "", more = {}) => el("button", { id, type: "button", class: look, click, ...more }, text);
export const labelled = (text, control, look = "") => el("label", { class: `field ${look}` }, el("span", {}, text), control);
export const badge = (tone, text) => el("span", { class: `badge ${tone}` }, text);
export const card = (look, ...children) => el("section", { class: `card ${look}` }, children);

export function select(attributes, options) {
  return el("select", attributes, options.map(([value, text]) => el("option", { value }, text)));
}

export function details(id, summary, body, open = false) {
  return el("details", { id, open }, el("summary", { id: `${id}-summary` }, summary), body);
}

let drawing = false;
export const isRedrawing = () => drawing;

// What has the focus, is half typed, unfolded or scrolled stays so, by its id.
export function redraw(container, ...children) {
  const active = container.contains(document.activeElement) ? document.activeElement : null;
  const unfolded = new Map([...container.querySelectorAll("details[id]")].map((each) => [each.id, each.open]));
  const scrolled = [...container.querySelectorAll(".scrolls[id]")].map((each) => [each.id, each.scrollTop, each.scrollLeft]);
  const typing = active?.matches("input:not([type=radio], [type=checkbox], [type=file]), textarea");
  const nodes = present(children);
  const twin = active?.id && nodes.map((node) => node.querySelector?.(`#${CSS.escape(active.id)}`)).find(Boolean);
  drawing = true;
  // The very element is kept, as a half-typed date has no value to copy.
  if (typing && twin) twin.replaceWith(active);
  container.replaceChildren(...nodes);
  for (const each of container.querySelectorAll("details[id]")) each.open = unfolded.get(each.id) ?? each.open;
  for (const [id, top, left] of scrolled) $(id)?.scrollTo(left, top);
  if (active) ($(active.id) ?? container.querySelector("[tabindex='-1']") ?? $("main")).focus({ preventScroll: true });
  drawing = false;
}
