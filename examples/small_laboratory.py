"""A small laboratory over eleven months, and two tests that rely on it. All data is synthetic.

`python examples/small_laboratory.py FOLDER` writes FOLDER/lab and FOLDER/tests.
"""

import csv
import io
import json
import random
import re
import sys
from datetime import date, datetime, timedelta
from pathlib import Path
from typing import Any

import shedcheck

PROCEDURE, ENCLOSURE, BATCH, FAMILY = "tw-car-2019", "SHED-1", "SYN-E10-2505", "SYN-EV-15"
CHECKED_ON, TESTED_ON = date(2026, 3, 2), date(2026, 3, 10)
LEAK_FOUND_ON, REPAIRED_ON = date(2025, 12, 2), date(2025, 12, 8)
_OF_THE_FAMILY = ("annual_units", "canister_aged", "sealed_tank")


def moved(tree: Any, days: int) -> Any:
    """The same record, so many days later."""
    if isinstance(tree, dict):
        return {key: value if key == "market_date" else moved(value, days) for key, value in tree.items()}
    if isinstance(tree, list):
        return [moved(each, days) for each in tree]
    if isinstance(tree, str) and re.fullmatch(r"\d{4}-\d\d-\d\d(T[\d:]+)?", tree):
        return (date.fromisoformat(tree[:10]) + timedelta(days)).isoformat() + tree[10:]
    return tree


def _record(procedure: str, number: str, **sections: Any) -> dict[str, Any]:
    report = {"number": number, "synthetic": True, **sections.pop("report", {})}
    return {"format": 1, "procedure": procedure, "report": report, **sections}


def monthly_check(whole: dict[str, Any], day: date, lost: float = 0.011) -> dict[str, Any]:
    """Background, propane and the analyser's curve. `lost` is the share of the propane that escapes."""
    chance, calibration = random.Random(day.toordinal()), moved(whole["calibration"], (day - CHECKED_ON).days)
    _before, mixed, retained = calibration["propane"]["readings"]
    mixed["hc"] = round(mixed["hc"] * chance.gauss(1, 0.003), 3)
    retained["hc"] = round(mixed["hc"] * (1 - chance.gauss(lost, 0.003)), 3)
    calibration["background"]["readings"][1]["hc"] = round(chance.gauss(1.27, 0.08), 3)
    checks = {key: calibration[key] for key in ("background", "propane", "analyser")}
    return _record("tw-car-enclosure", f"SYN-CAL-{day:%y%m%d}", enclosure={"id": ENCLOSURE}, calibration=checks)


def standing_data(whole: dict[str, Any]) -> dict[str, dict[str, Any]]:
    thermometer = {"id": "T-17", "calibrated_on": "2025-04-22", "due_on": "2026-04-22"}
    instruments = {**whole["instruments"], "temperature": {**whole["instruments"]["temperature"], **thermometer}}
    ageing = {key: value for key, value in whole["canister"].items() if key != "breakthrough"}
    return {
        "laboratory": {"report": {"laboratory": whole["report"]["laboratory"], "synthetic": True}},
        f"{ENCLOSURE}/equipment": _record(
            "tw-car-enclosure",
            "SYN-EQ-1",
            enclosure=whole["enclosure"],
            instruments=instruments,
            calibration={"method": PROCEDURE, **{key: whole["calibration"][key] for key in ("gases", "volume")}},
            diurnal={"air_speed": whole["diurnal"]["air_speed"]},
            declarations={"enclosure": True},
        ),
        f"fuel/{BATCH}": _record("eu-fuel", "SYN-COA-1", fuel={**whole["fuel"], "batch": BATCH}),
        f"families/{FAMILY}": _record(
            PROCEDURE,
            "SYN-AGE-1",
            report={"regulation": whole["report"]["regulation"]},
            vehicle={"family": FAMILY, **{key: whole["vehicle"][key] for key in _OF_THE_FAMILY}},
            canister={**ageing, "aged_on": "2025-05-12"},
            permeability=whole["permeability"],
        ),
    }


def _only(tree: dict[str, Any], keep: str = "", drop: str = "") -> dict[str, Any]:
    return {key: value for key, value in tree.items() if (not keep or key in keep.split()) and key not in drop.split()}


def typed_for_a_test(whole: dict[str, Any], number: str) -> dict[str, Any]:
    """All that the short template asks for."""
    phases = {
        name: {
            "sealed_at": whole[name]["sealed_at"],
            "readings": [_only(each, drop="temperature") for each in whole[name]["readings"]],
        }
        for name in ("hot_soak", "diurnal")
    }
    return _record(
        PROCEDURE,
        number,
        report=_only(whole["report"], "applicant"),
        vehicle={**_only(whole["vehicle"], "model run_in"), "family": FAMILY},
        enclosure={"id": ENCLOSURE},
        fuel={"batch": BATCH},
        canister=_only(whole["canister"], "breakthrough"),
        preparation=_only(whole["preparation"], drop="area_temperature_min area_temperature_max"),
        declarations=_only(whole["declarations"], drop="enclosure"),
        **_only(whole, "declared drive"),
        **phases,
    )


def logger_file(whole: dict[str, Any]) -> bytes:
    """The enclosure's channels during its two phases, and the soak area's from the first parking to the diurnal."""
    rows: dict[datetime, list[Any]] = {}
    for row in (*whole["hot_soak"]["log"], *whole["diurnal"]["log"]):
        wall = round(float(row["temperature"]) + 0.4, 1)
        rows[datetime.fromisoformat(row["time"])] = [row["temperature"], row["pressure_difference"], wall, ""]
    time, end = (
        datetime.fromisoformat(each) for each in (whole["preparation"]["filled_at"], whole["diurnal"]["sealed_at"])
    )
    while time <= end:
        held = 20.2 if end - time < timedelta(hours=12) else 23.1
        rows.setdefault(time, [""] * 4)[3] = round(held + 0.1 * (time.minute // 10 - 3), 1)
        time += timedelta(minutes=10)
    text = io.StringIO()
    headings = [
        "Air temperature (°C)",
        "Pressure difference (Pa)",
        "Wall surface temperature (°C)",
        "Soak area temperature (°C)",
    ]
    csv.writer(text).writerows([["Time", *headings], *([time, *rows[time]] for time in sorted(rows))])
    return text.getvalue().encode()


def small_laboratory(validator: shedcheck.Validator) -> dict[str, dict[str, Any] | bytes]:
    """Each file by its path: a record as a tree, or a logger's file."""
    whole = json.loads(validator.template(PROCEDURE, example=True, format="json"))
    files: dict[str, dict[str, Any] | bytes] = {f"lab/{name}": tree for name, tree in standing_data(whole).items()}
    months = [date(2025 + (month > 12), (month - 1) % 12 + 1, 2) for month in range(6, 17)]
    for day in (*months, REPAIRED_ON):
        files[f"lab/{ENCLOSURE}/{day}"] = monthly_check(whole, day, 0.045 if day == LEAK_FOUND_ON else 0.011)
    for day in (date(2025, 11, 18), TESTED_ON):
        test, number = moved(whole, (day - TESTED_ON).days), f"SYN-{day:%Y-%m%d}"
        files[f"tests/{number}/test"] = typed_for_a_test(test, number)
        files[f"tests/{number}/logger.csv"] = logger_file(test)
    return files


def write(folder: Path, validator: shedcheck.Validator) -> None:
    for name, content in small_laboratory(validator).items():
        if isinstance(content, bytes):
            path, data = folder / name, content
        elif "procedure" in content:
            path, data = folder / f"{name}.xlsx", validator.convert(content, "xlsx")
        else:
            path, data = folder / f"{name}.json", json.dumps(content, ensure_ascii=False).encode()
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)


if __name__ == "__main__":
    write(Path(sys.argv[1]), shedcheck.Validator())
