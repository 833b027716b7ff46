"""What the simulated laboratory does in its enclosure: hot soaks, diurnals, heat builds and calibrations."""

import math

from lab_bench import DAY, DIURNAL, HOT_SOAK, HOUR, MINUTE, PROPANE, clamp, daily


def _figures(text):
    return [float(each) for each in text.split()]


STANDARD = _figures(
    "20 20.2 20.5 21.2 23.1 25.1 27.2 29.8 31.8 33.3 34.4 35 34.7 33.8 32 30 28.4 26.9 25.2 24 23 22 20.8 20.2"
)
LOW_RELIEF = _figures(
    "20 20.4 20.8 21.7 23.9 26.1 28.5 31.4 33.8 35.6 37.1 38 37.7 36.4 34.2 31.9 29.9 28.2 26.2 24.7 23.5 22.3 21 20.2"
)
ALTERNATIVE = _figures(
    "35.6 35.3 34.5 33.2 31.4 29.7 28.2 27.2 26.1 25.1 24.3 23.7 23.3 22.9 22.6 22.2 22.5 24.2 26.8 29.6 31.9 33.9 35.1 35.4"
)
FEDERAL = [
    (fahrenheit - 32) / 1.8
    for fahrenheit in _figures(
        "72 72.5 75.5 80.3 85.2 89.4 93.1 95.1 95.8 96 95.5 94.1 91.7 88.6 85.5 82.8 80.9 79 77.2 75.8 74.7 73.9 73.3 72.6"
    )
]
FEDERAL_TOLERANCES = {"worst": 3 / 1.8, "mean": 2 / 1.8}


def _surplus(bench, times, steps, *, before=None, after=None):
    """Readings that the method does not need, each too far from a needed one to be taken for it."""
    if not bench.chance(0.3):
        return []
    step = bench.pick(steps)
    during = [time for time in range(times[0], times[-1], step) if all(abs(time - each) > step / 2 for each in times)]
    return during + [time for time in (before, after) if time is not None and bench.chance(0.3)]


def _door(bench, times, surplus):
    return max(times + surplus) + bench.seconds(10, 180)


def _walls(bench, air, start, end):
    seen = [air(time) for time in range(start, end, 300)]
    lowest, highest = max(20, min(seen) - bench.uniform(0, 1.5)), max(seen) + bench.uniform(0, 3)
    return {"wall_temperature_min": round(lowest, 1), "wall_temperature_max": round(highest, 1)}


def warming(bench, sealed, low, high):
    """Air that a hot engine or a heated tank warms."""
    first, last = sorted(bench.uniform(low + bench.margin, high - bench.margin) for _ in range(2))
    return lambda time: last + (first - last) * math.exp(-max(time - sealed, 0) / 900)


def recovering(bench, sealed, low, high, lowest):
    """A heated enclosure, which lost heat through its door and is back in its band within five minutes."""
    steady = bench.held(low + 0.1, high)
    dip = bench.uniform(0, steady(sealed) - lowest - bench.margin - 0.3)
    return lambda time: steady(time) - dip * math.exp(-max(time - sealed, 0) / 60)


def hot_soak(shed, sealed, air, aim, *, k=HOT_SOAK, climatic=False, flows=False):
    bench = shed.bench
    times = [sealed + bench.seconds(0, 45), sealed + bench.seconds(HOUR - 30, HOUR + 30)]
    surplus = _surplus(bench, times, [300, 600, 900], before=sealed - 200, after=times[-1] + 300)
    air = bench.opened(air, sealed, _door(bench, times, surplus))
    part, (mass,) = shed.run(times, air, [aim], k, breathing=[0] if flows else [], surplus=surplus)
    curves = {"temperature": air}
    if climatic:
        curves["pressure_difference"] = shed.pressure_difference()
        part |= _walls(bench, air, sealed, times[-1])
        part["wall_temperature_min"] = max(part["wall_temperature_min"], 21.2)
        part["wall_temperature_max"] = max(part["wall_temperature_max"], 21.2)
    return part | {"sealed_at": bench.stamp(sealed), "log": bench.log(sealed, times[-1], curves)}, mass, times


def diurnal(shed, sealed, start, aims, *, hourly=STANDARD, k=DIURNAL):
    bench, federal = shed.bench, hourly is FEDERAL
    times = [start] + [start + day * DAY + bench.seconds(-360, 360) for day in range(1, len(aims) + 1)]
    surplus = _surplus(bench, times, [HOUR, 6 * HOUR, 12 * HOUR], before=sealed - 300, after=times[-1] + 1800)
    profile = daily(hourly, start)
    inside = bench.following(profile, start, times[-1], **(FEDERAL_TOLERANCES if federal else {}))
    air = bench.opened(inside, sealed, _door(bench, times, surplus))
    part, masses = shed.run(times, air, aims, k, breathing=range(len(aims)), surplus=surplus)
    curves = {"temperature": air, "pressure_difference": shed.pressure_difference()}
    if federal:
        sideways = bench.wave(bench.uniform(0, 2 / 1.8), 6 * HOUR, DAY)
        curves["wall_temperature"] = lambda time: air(time) + sideways(time)
    return part | {
        "sealed_at": bench.stamp(sealed),
        "log": bench.log(start, times[-1], curves),
        "air_speed": bench.between(8.1 if federal else 8, 15),
        "wall_temperature_min": bench.between(5, 17),
        "wall_temperature_max": bench.between(41, 55),
    }, masses


def ramp(bench, start, end, first, last, line, band):
    """Fuel heated from `first` to `last`, straying from `line` by less than `band`; then left to cool."""
    bow, turns, reach = bench.uniform(-band, band), bench.pick([1, 1, 2]), band - bench.margin

    def curve(time):
        part = (time - start) / (end - start)
        if time < start:
            return max(first + (last - first) * part, 12)
        if time > end:
            return last + (last - first) * (part - 1) * math.exp(-(time - end) / 240)
        value = first + (last - first) * part + bow * math.sin(turns * math.pi * part) * math.sin(math.pi * part)
        return clamp(value, line(time) - reach, line(time) + reach)

    return curve


def vapour_over(bench, fuel, start, end, line):
    """Vapour heated along its line, or left alone from a warm start until the fuel is 5.5 °C below it."""
    if bench.chance(0.4):
        warm = bench.uniform(21, 26 - bench.margin)
        return lambda time: max(warm, fuel(time) + 5.5)
    first, last = (line(time) + bench.uniform(-1, 1) * (1 - bench.margin) for time in (start, end))
    return ramp(bench, start, end, first, last, line, 1.7)


def heat_build(shed, sealed, start, end, tank, aim):
    bench, times = shed.bench, [start, end]
    surplus = _surplus(bench, times, [600, 900], before=sealed - 200, after=end + 420)
    air = bench.opened(warming(bench, sealed, 20, 30), sealed, _door(bench, times, surplus))
    part, masses = shed.run(times, air, [aim], DIURNAL, surplus=surplus)
    return part | {"log": bench.log(start, end, {"temperature": air} | tank)}, masses


def _background(shed, start, air, limit, k):
    bench = shed.bench
    times = [start, start + 4 * HOUR + bench.seconds(0, 120)]
    while True:
        aim = min(limit, 0.03 * shed.volume) * bench.random.random() ** 2
        part, (mass,) = shed.run(times, air, [aim], k, empty=True, surplus=_surplus(bench, times, [HOUR]))
        if 0 <= mass < limit:
            return part, times[-1]


def _propane(shed, times, air, injected, retention, k):
    """A check that comes out beyond its limits is run again, as in any laboratory."""
    bench = shed.bench
    while True:
        recovered = injected * bench.uniform(0.98, 1.02)
        aims = [recovered, recovered * retention * bench.uniform(-1, 0.3)]
        surplus = _surplus(bench, times[1:], [HOUR, 2 * HOUR])
        part, (recovered, change) = shed.run(times, air, aims, k, empty=True, breathing=[1], surplus=surplus)
        if abs(recovered / injected - 1) < 0.0199 and abs(change / recovered) < retention - 0.0001:
            return part | {"injected": injected}


def _check_times(bench, first_reading, months):
    propane = bench.seconds(bench.months_before(first_reading, months), -2 * DAY)
    oldest = bench.months_before(first_reading, 12) if bench.chance(0.5) else propane - 3 * DAY
    return bench.seconds(oldest, propane - 6 * HOUR), propane


def room_calibration(shed, first_reading, *, longest_mixing):
    bench = shed.bench
    background_at, sealed = _check_times(bench, first_reading, 1)
    mixed = sealed + bench.seconds(6 * MINUTE, longest_mixing)
    times = [sealed, mixed, mixed + bench.seconds(4 * HOUR, 6 * HOUR)]
    return {
        "background": _background(shed, background_at, bench.held(20, 30), 0.4, PROPANE)[0],
        "propane": _propane(shed, times, bench.held(20, 30), bench.between(3.5, 4.5, 3), 0.04, PROPANE),
    }


def cycled_calibration(shed, first_reading, injected, *, quarterly, federal=False, k=PROPANE):
    bench, extras = shed.bench, {}
    hourly, middle, tolerances = STANDARD[11:] + STANDARD[:11], 35, {}
    if federal:
        hourly, middle, tolerances = FEDERAL[9:] + FEDERAL[:9], FEDERAL[9], FEDERAL_TOLERANCES
    elif bench.chance(0.25):
        hourly, middle, extras = ALTERNATIVE, 36, {"profile": "alternative"}
    if quarterly:
        extras["clean_checks"] = bench.random.randint(6, 30)
    band = tolerances.get("worst", 2)
    background_at, sealed = _check_times(bench, first_reading, 3 if quarterly else 1)

    air = bench.held(middle - band, middle + band)
    background, ended = _background(shed, background_at, air, 0.05, k)
    if bench.chance(0.5):
        background["log"] = bench.log(background_at, ended, {"temperature": air})
        background["sealed_at"] = bench.stamp(background_at - bench.seconds(0, 12 * HOUR))

    mixed = sealed + bench.seconds(5 * MINUTE + 20, 7 * MINUTE)
    cycle = bench.seconds(mixed, sealed + 15 * MINUTE)
    end = cycle + DAY + bench.seconds(0, 300)
    cycling = bench.following(daily(hourly, cycle), cycle + 2 * HOUR, end, **tolerances)
    air = bench.opened(cycling, sealed - HOUR, end + bench.seconds(10, 180))
    propane = _propane(shed, [sealed, mixed, end], air, injected, 0.03, k)
    propane |= {"cycle_started_at": bench.stamp(cycle), "log": bench.log(cycle, end, {"temperature": air})}
    return extras | {"background": background, "propane": propane}


def analyser_calibration(shed, first_reading, fields):
    bench = shed.bench
    scales = [bench.pick([30, 50, 100])]
    while scales[-1] * 0.9 < shed.highest:
        scales.append(scales[-1] * 10)
    points = []
    for scale in scales:
        gain = bench.uniform(0.992, 1.008)
        for share in (0.15, 0.30, 0.45, 0.60, 0.75, 0.90):
            nominal = round(scale * share * bench.uniform(0.995, 1.005), 2)
            reading = round(nominal * gain + scale * bench.uniform(-0.001, 0.001), 2)
            points.append({"range": scale, "nominal": nominal, "reading": reading})
    calibrated = bench.seconds(bench.months_before(first_reading, 1), -DAY)
    found = {
        "points": points,
        "calibrated_on": bench.date(calibrated),
        "optimised_on": bench.date(bench.seconds(bench.months_before(first_reading, 12), calibrated)),
        "response_factor": bench.between(0.95, 1.05, 2),
    }
    return {name: found.get(name, value) for name, value in fields.items()}
