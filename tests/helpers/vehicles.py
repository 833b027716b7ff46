"""Cars that measure what a test asks, for the purposes after approval."""

from support import example, grams, put

IN_SERVICE = {
    "report.purpose": "in_service",
    "vehicle.run_in": 45_000,
    "vehicle.registered_on": "2023-06-01",
    "vehicle.canister_aged": False,
    "canister.sniff_before": 12,
    "canister.sniff_after": 15,
}
CHECKS = {
    "report.purpose": "production",
    "report.regulation": "un-r154",
    "report.tested_on": "2026-03-09",
    "production.leak_pressure": 3.7,
    "production.leak_drop": 0.2,
    "production.vent_pressure": 3.7,
    "production.vent_time": 35,
    "production.purge_flow": 1.4,
}


def measuring(total, procedure="eu-car-wltp", edits=None):
    """The example, with the hot soak that brings its two phases to so many grams. Its net volume is 45.38 m³."""
    record = example(procedure, {"hot_soak.readings.0.hc": 0})
    days, last = record["diurnal"]["readings"], record["hot_soak"]["readings"][1]
    diurnal = grams(days[0], days[-1], 17.196 * 45.38)
    last["hc"] = (total - diurnal) * 10_000 / (17.04 * 45.38) * (last["temperature"] + 273.15) / last["pressure"]
    record["declared"] |= {"hot_soak": f"{total - diurnal:.3f}", "total": f"{total:.3f}"}
    for key, value in (edits or {}).items():
        put(record, key, value)
    return record


def only_checked(edits=None):
    record = example("eu-car-wltp", CHECKS | (edits or {}), logs=False)
    return {key: record[key] for key in ("procedure", "report", "vehicle", "production")}
