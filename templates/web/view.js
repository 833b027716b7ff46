// Draws results. Every text goes in as a text node, so a user's words can never become markup.

const SVG = "http://www.w3.org/2000/svg";
const SEVERITY = ["fail", "error", "missing", "warning", "pass", "not_applicable"];
const FIRST_POINTS = 5;

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else if (value !== false) node.setAttribute(name, value);
  }
  node.append(...children.flat(2).filter(Boolean));
  return node;
}

export const el = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);
const shape = (tag, attributes, ...children) => filled(document.createElementNS(SVG, tag), attributes, children);

function ticks(low, high, most) {
  const rough = (high - low || 1) / most;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = [1, 2, 5, 10].map((factor) => factor * power).find((size) => size >= rough);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, n) => Number(((first + n) * step).toPrecision(8)));
}

function chart(data, say) {
  const [width, height, left, bottom] = [Math.min(900, Math.max(300, innerWidth - 70)), 240, 40, 40];
  const all = [...data.measured, ...data.lower, ...data.upper];
  const [xs, ys] = [0, 1].map((axis) => [Math.min(...all.map((p) => p[axis])), Math.max(...all.map((p) => p[axis]))]);
  const x = (value) => left + ((value - xs[0]) / (xs[1] - xs[0] || 1)) * (width - left - 12);
  const y = (value) => height - bottom - ((value - ys[0]) / (ys[1] - ys[0] || 1)) * (height - bottom - 26);
  const points = (line) => line.map((point) => `${x(point[0]).toFixed(1)},${y(point[1]).toFixed(1)}`).join(" ");
  return el("figure", {}, el("figcaption", {}, say(data.title)),
    shape("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": say(data.title) },
      shape("polygon", { class: "band", points: points([...data.lower, ...[...data.upper].reverse()]) }),
      ticks(...ys, 5).map((tick) => [
        shape("line", { x1: left, x2: width - 12, y1: y(tick), y2: y(tick) }),
        shape("text", { x: left - 6, y: y(tick) + 4, "text-anchor": "end" }, String(tick)),
      ]),
      ticks(...xs, width / 70).map((tick) => shape("text", { x: x(tick), y: height - 24, "text-anchor": "middle" }, String(tick))),
      shape("polyline", { points: points(data.measured) }),
      data.worst && shape("circle", { cx: x(data.worst[0]), cy: y(data.worst[1]), r: 5 }),
      shape("text", { x: 0, y: 12 }, say(data.y_label)),
      shape("text", { x: width / 2, y: height - 5, "text-anchor": "middle" }, say(data.x_label))));
}

function point(finding, words, say) {
  const unconfirmed = finding.notes.some((note) => note.kind === "unconfirmed") && words.unconfirmed;
  return el("li", { "data-status": finding.status },
    el("span", { class: `badge ${finding.status}` }, words[`status_${finding.status}`]),
    el("div", {}, say(finding.message),
      el("small", {}, [finding.rule, finding.clause, finding.sources.slice(0, 4).join(", "), unconfirmed].filter(Boolean).join(" · "))));
}

function results(assessment, words, say) {
  const rows = Object.values(assessment.results).filter((result) => result.headline).map((result) =>
    el("tr", {}, el("th", { scope: "row" }, say(result.label)),
      el("td", {}, result.reported, result.uncertainty && ` ± ${result.uncertainty.expanded.toPrecision(2)}`, ` ${result.unit}`),
      el("td", {}, result.declared ?? "–"),
      el("td", { class: result.status ?? false }, result.limit ?? "–")));
  rows.push(...Object.values(assessment.declared_only).map((figure) =>
    el("tr", {}, el("th", { scope: "row" }, say(figure.label)), el("td", {}, words.not_recomputed),
      el("td", {}, `${figure.value} ${figure.unit}`),
      el("td", { class: figure.status === "fail" && "fail" }, figure.limit ?? "–"))));
  const headings = ["item", "recomputed", "declared", "limit"].map((key) => el("th", { scope: "col" }, words[key]));
  return rows.length > 0 && el("table", {}, el("thead", {}, el("tr", {}, headings)), el("tbody", {}, rows));
}

function stillNeeded(findings, words, say) {
  const needs = new Map(findings.flatMap((finding) => finding.needs.map((need) => [need.key, need.label])));
  const labels = [...needs].filter(([key]) => ![...needs.keys()].some((table) => key.startsWith(`${table}.`)));
  return labels.length > 0 && el("details", { open: labels.length <= 12 && "" },
    el("summary", {}, `${words.needed} (${labels.length})`),
    el("ul", { class: "needs" }, labels.map(([, label]) => el("li", {}, say(label)))));
}

function inferred(assessment, words, say) {
  const claims = assessment.claims.filter((claim) => claim.how === "inferred");
  return claims.length > 0 && el("details", {}, el("summary", {}, `${words.inferred} (${claims.length})`),
    el("ul", { class: "needs" }, claims.map((claim) =>
      el("li", {}, `${say(claim.label)}: ${say(claim.value)} `, el("small", {}, claim.place)))));
}

function filterable(findings, words, say) {
  const list = el("ul", { class: "points findings" }, findings.map((finding) => point(finding, words, say)));
  const present = SEVERITY.filter((status) => findings.some((finding) => finding.status === status));
  const status = el("select", { input: apply }, el("option", { value: "" }, words.all),
    present.map((value) => el("option", { value }, `${words[`status_${value}`]} (${findings.filter((f) => f.status === value).length})`)));
  const search = el("input", { type: "search", input: apply });
  function apply() {
    for (const item of list.children) {
      const matches = item.textContent.toLowerCase().includes(search.value.trim().toLowerCase());
      item.hidden = !matches || Boolean(status.value && item.dataset.status !== status.value);
    }
  }
  return el("details", { class: "all-findings" }, el("summary", {}, `${words.findings} (${findings.length})`),
    el("div", { class: "row" }, el("label", {}, words.status, status), el("label", { class: "wide" }, words.filter, search)), list);
}

function card(name, { verdict, supports_tests: isAlone }, words, ...body) {
  return el("article", { class: "card", "data-verdict": verdict, tabindex: "-1" }, el("h2", {}, name),
    el("p", { class: `verdict ${verdict}` }, el("strong", {}, words[`verdict_${verdict}`]), words[`meaning_${isAlone ? "alone_" : ""}${verdict}`]), body);
}

export function problemsCard(name, problems, words, language) {
  return card(name, { verdict: "unreadable" }, words, el("ul", { class: "points" }, problems.map((problem) =>
    el("li", {}, el("div", {}, problem.translations?.[language] ?? problem.message,
      el("small", {}, [problem.file, problem.place].filter(Boolean).join(": ")))))));
}

export function assessmentCard(name, assessment, words, language, buttons) {
  const say = (text) => assessment.translations[language]?.[text] ?? text;
  const findings = [...assessment.findings].sort((a, b) => SEVERITY.indexOf(a.status) - SEVERITY.indexOf(b.status));
  const open = findings.filter((finding) => SEVERITY.indexOf(finding.status) < SEVERITY.indexOf("pass") && !finding.needs.length);
  const named = assessment.identity.filter((detail) => detail.kind === "text").map((detail) => detail.value);
  const needed = stillNeeded(findings, words, say);
  return card(name, assessment, words,
    el("p", { class: "aside" }, [say(assessment.title), ...named].join(" · ")),
    results(assessment, words, say),
    (open.length > 0 || needed) && el("h3", {}, words.first),
    el("ul", { class: "points first" }, open.slice(0, FIRST_POINTS).map((finding) => point(finding, words, say))),
    open.length > FIRST_POINTS && el("p", { class: "aside" }, `+ ${open.length - FIRST_POINTS} → ${words.findings}`),
    inferred(assessment, words, say),
    needed,
    [assessment.synthetic && words.synthetic, ...assessment.remarks.map(say)].filter(Boolean).map((text) => el("p", { class: "aside" }, text)),
    el("div", { class: "row" }, buttons),
    assessment.charts.length > 0 && el("details", { open: "" }, el("summary", {}, words.charts), assessment.charts.map((data) => chart(data, say))),
    filterable(findings, words, say));
}
