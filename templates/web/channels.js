// A logger's channels, each over a small plot, and what each measures.

import { smallPlot } from "./chart.js";
import { channelOf } from "./claims.js";
import { details, el, isRedrawing, labelled, select } from "./dom.js";
import { block, located } from "./places.js";
import { t, wording } from "./words.js";

// The roles that a log has now: those that a person gave, or else those that it was read with.
export function rolesOf({ file, view, index }, given, assessment) {
  const log = view.logs[index];
  const read = (assessment?.claims ?? []).filter((claim) => channelOf(claim) && channelOf(claim) !== "time").flatMap((claim) => {
    const place = located(claim.place, assessment);
    const range = place.file === file.name && block(place, view);
    return range && range.sheet === log.sheet && range.top <= log.last && range.bottom >= log.first ? [[range.left, { column: range.left, role: channelOf(claim) }]] : [];
  });
  return given[`${file.name} ${index}`] ?? { file: file.name, log: index, channels: [...new Map(read).values()] };
}

export function withRole(roles, column, role) {
  const unit = roles.channels.find((each) => each.column === column)?.unit;
  const others = roles.channels.filter((each) => each.column !== column && each.role !== role);
  return { ...roles, channels: role ? [...others, { column, role, unit }] : others };
}

function timing(id, roles, tables, assign) {
  const set = (name, value) => value !== (roles[name] ?? "") && assign({ ...roles, [name]: value });
  const text = (name, more = {}) => el("input", { id: `${id}-${name}`, value: roles[name], blur: ({ target }) => !isRedrawing() && set(name, target.value), ...more });
  const isFromReading = roles.start === "first reading";
  return details(`${id}-timing`, t("timing"), el("div", { class: "fields" },
    labelled(t("covers"), select({ id: `${id}-table`, value: roles.table, change: ({ target }) => set("table", target.value) }, [["", t("covers_by_time")], ...tables.map((key) => [key, t(key)])])),
    !isFromReading && labelled(t("log_start"), text("start", { type: "datetime-local", step: "1" })),
    el("label", { class: "check" }, el("input", { id: `${id}-first`, type: "checkbox", checked: isFromReading, change: ({ target }) => set("start", target.checked ? "first reading" : "") }), t("from_first_reading")),
    labelled(t("log_step"), text("step", { placeholder: "60 s" })), labelled(t("log_zone"), text("zone", { placeholder: "+08:00" }))));
}

// Each of `logs` has its file, the file's view, and its index there.
export function channelList(logs, fields, given, assessment, assign) {
  const logged = fields.filter((each) => each.log && each.key !== "time" && /^(hot_soak|diurnal|soak)\./.test(each.table));
  const options = [["", t("not_used")], ...new Map(logged.map((each) => [each.key, wording(each)(each.label)]))];
  const tables = ["hot_soak.log", "diurnal.log", "calibration.propane.log"].filter((key) => fields.some((each) => each.table === key));
  if (!logs.length) return el("p", { class: "empty" }, t("no_logger"));
  return logs.map((each, number) => {
    const [log, roles] = [each.view.logs[each.index], rolesOf(each, given, assessment)];
    const row = ({ column, name, trace }) => {
      const [id, own] = [`channel-${number}-${column}`, roles.channels.find((channel) => channel.column === column)];
      const unit = ({ target }) => !isRedrawing() && target.value !== (own.unit ?? "") && assign({ ...roles, channels: roles.channels.map((channel) => (channel === own ? { ...own, unit: target.value } : channel)) });
      return el("li", { class: `channel${own ? " used" : ""}` }, el("label", { for: id }, name || `#${column + 1}`), smallPlot(trace),
        select({ id, value: own?.role, change: ({ target }) => assign(withRole(roles, column, target.value)) }, options),
        own && el("input", { id: `${id}-unit`, value: own.unit, placeholder: t("unit"), "aria-label": t("unit_of", { name }), blur: unit }));
    };
    return el("section", {}, el("h3", {}, [each.file.name, each.view.sheets[log.sheet].name].filter(Boolean).join(" · ")),
      el("ul", { class: "channels" }, log.channels.map(row)), timing(`log-${number}`, roles, tables, assign));
  });
}
