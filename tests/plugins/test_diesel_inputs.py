"""Diesel data in the forms that an engine laboratory keeps it."""

import pytest

from support import GONE, VALIDATOR, check, example, status

PUMP = ("pump_volume", "pump_turns", "pump_depression", "pump_temperature")
BAGS = [
    ("jp-diesel-10mode", "bag"),
    ("eec-diesel-ece15", "bag"),
    ("us-diesel-ftp", "cold"),
    ("us-diesel-heavy-duty", "hot"),
]


def in_place_of_the_pump(procedure, bag, **fields):
    edits = {f"exhaust.{bag}.{key}": value for key, value in (dict.fromkeys(PUMP, GONE) | fields).items()}
    return check(procedure, edits, logs=False).results[f"{bag}_volume"]


@pytest.mark.parametrize(("procedure", "bag"), BAGS)
def test_a_venturi_or_a_stated_volume(procedure, bag):
    # 1.8 × 90 / √324 is 9 m³ a minute, so 75 m³ in 500 s.
    venturi = {"venturi_coefficient": 1.8, "venturi_pressure": 90, "venturi_temperature": "324 K", "sampling_time": 500}
    for fields in (venturi, {"volume": 75}):
        volume = in_place_of_the_pump(procedure, bag, **fields)
        assert volume.value == pytest.approx({"L": 75_000, "ft³": 2648.600}[volume.unit])


def test_torque_air_and_fuel_and_dry_concentrations():
    record = example("eec-diesel-r49")
    for row in record["exhaust"]["modes"]:
        exhaust = row.pop("exhaust_flow")
        row |= {
            "torque": 9549.297 * row.pop("power") / row["speed"],
            "air_flow": exhaust / 1.02,
            "fuel_flow": exhaust / 51,
        }
        # With 2 % of fuel, the wet concentration is 1 - 1.85 × 0.02 of the dry one.
        row |= {f"{gas}_dry": row.pop(gas) / 0.963 for gas in ("co", "nox")}
    theirs, usual = VALIDATOR.validate(record), check("eec-diesel-r49")
    assert theirs.verdict == "conforming"
    for gas in ("co", "hc", "nox"):
        assert theirs.results[gas].value == pytest.approx(usual.results[gas].value)


def test_work_from_a_log_of_speed_and_torque():
    # 1500 rpm at 360 N·m is 56.549 kW for 599.5 s, or 12.628 hp·h. Motoring counts for nothing.
    log = [{"time": second, "speed": 1500, "torque": 360 if second < 600 else -80} for second in range(1200)]
    logged = check("us-diesel-heavy-duty", {"exhaust.hot.work": GONE, "exhaust.hot.log": log})
    stated = check("us-diesel-heavy-duty", {"exhaust.hot.work": 12.628})
    assert logged.results["nox"].value == pytest.approx(stated.results["nox"].value, rel=1e-4)
    assert (
        status(check("us-diesel-heavy-duty", {"exhaust.hot.work": GONE, "exhaust.hot.log": log[:900]}), "limit.nox")
        == "missing"
    )


def test_the_heavy_duty_humidity_factor():
    room = {"conditions.pressure": "760 mmHg", "conditions.humidity": 50, "conditions.saturation_pressure": "22 mmHg"}
    grains = 43.478 * 50 * 22 / (760 - 11)
    assert check("us-diesel-heavy-duty", room).results["kh"].value == pytest.approx(1 / (1 - 0.0026 * (grains - 75)))
