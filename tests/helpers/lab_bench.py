"""The simulated laboratory's equipment: clock, weather, sensors, logger and enclosure.

Times are seconds from the start of the vehicle's preparation. A `curve` gives a true value at a time.
"""

import math
import random
from dataclasses import dataclass
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise

MINUTE, HOUR, DAY = 60, 3600, 86400
CUBIC_FOOT, INCH_OF_MERCURY = 0.3048**3, 3.386389
HOT_SOAK, DIURNAL, PROPANE = 1.2 * (12 + 2.20), 1.2 * (12 + 2.33), 17.6


@dataclass(frozen=True)
class Unit:
    name: str | None
    decimals: int
    size: float = 1
    zero: float = 0

    def _figure(self, value):
        return round(value / self.size + self.zero, self.decimals)

    def shown(self, value):
        return (self._figure(value) - self.zero) * self.size

    def write(self, value):
        figure = self._figure(value)
        return f"{figure:.{self.decimals}f} {self.name}" if self.name else figure


FEET = Unit("ft³", 0, CUBIC_FOOT)
TEMPERATURES = [Unit(None, 1), Unit(None, 2), Unit("°C", 1), Unit("°F", 1, 5 / 9, 32), Unit("K", 2, 1, 273.15)]
PRESSURES = [Unit(None, 2), Unit(None, 1), Unit("hPa", 1, 0.1), *(Unit("inHg", n, INCH_OF_MERCURY) for n in (1, 2))]
CONCENTRATIONS = [Unit(None, 1), Unit(None, 2), Unit(None, 3), Unit("ppmC", 2)]
UNPLUGGED = [None, "OPEN", "----", "#N/A", -999.9, 9999]


def clamp(value, low, high):
    return max(low, min(high, value))


def daily(hourly, start):
    def curve(time):
        hour, part = divmod(max(time - start, 0) % DAY / HOUR, 1)
        return hourly[int(hour)] * (1 - part) + hourly[(int(hour) + 1) % 24] * part

    return curve


class Bench:
    def __init__(self, name):
        self.random = random.Random(name)
        self.pick, self.uniform = self.random.choice, self.random.uniform
        self.epoch = datetime(2026, 2, 20) + timedelta(seconds=self.random.randrange(270 * DAY))
        self.zone = self.pick(["", "", "", "+08:00", "-05:00"])
        self.celsius, self.kilopascals, self.ppm = map(self.pick, (TEMPERATURES, PRESSURES, CONCENTRATIONS))
        self.noise = self.pick([0, 0.03, 0.06, 0.1])
        self.margin = self.noise + 0.06
        self.interval = self.pick([60] * 7 + [30, 30, 10])
        self.jitter = self.pick([0, 0, 1, 3])
        self.room = self.uniform(20.5, 27)
        self._barometer = self.uniform(96, 102.5)
        self._fronts = self.wave(self.uniform(0.1, 1.5), 3 * DAY, 7 * DAY)
        self._tide = self.wave(0.08, DAY / 2, DAY / 2)

    def chance(self, probability):
        return self.random.random() < probability

    def between(self, low, high, decimals=1):
        """Anywhere in a lawful range, and now and then exactly on a bound."""
        if self.chance(0.2):
            return self.pick([low, high])
        return clamp(round(self.uniform(low, high), decimals), low, high)

    def seconds(self, low, high):
        return int(self.between(low, high, 0))

    def extremes(self, name, low, high):
        lowest, highest = sorted(self.between(low, high) for _ in range(2))
        return {f"{name}_min": lowest, f"{name}_max": highest}

    def moment(self, time):
        return self.epoch + timedelta(seconds=round(time))

    def stamp(self, time):
        return self.moment(time).isoformat() + self.zone

    def stamps(self, **times):
        return {name: self.stamp(time) for name, time in times.items()}

    def date(self, time):
        return self.moment(time).date().isoformat()

    def months_before(self, time, months):
        """The earliest time from which so many calendar months still reach `time`."""
        now = self.moment(time)
        year, month = divmod(now.year * 12 + now.month - 1 - months, 12)
        same_day = now.replace(year=year, month=month + 1, day=1) + timedelta(days=now.day - 1)
        earliest = same_day if same_day.day == now.day else same_day.replace(day=1)
        return int((earliest - self.epoch).total_seconds())

    def pressure(self, time):
        return self._barometer + self._fronts(time) + self._tide(time)

    def wave(self, amplitude, shortest, longest):
        rate, phase = math.tau / self.uniform(shortest, longest), self.uniform(0, math.tau)
        return lambda time: amplitude * math.sin(rate * time + phase)

    def held(self, low, high):
        middle = self.uniform(low + self.margin, high - self.margin)
        swing = self.wave(self.uniform(0, min(1, middle - low - self.margin, high - self.margin - middle)), 900, 5400)
        return lambda time: middle + swing(time)

    def following(self, profile, start, end, worst=2, mean=1):
        """A controller with an offset, some hunting and one excursion, inside both tolerances."""
        effort = self.uniform(0.1, 0.85) * mean
        offset = self.uniform(-effort, effort)
        hunting = self.wave(effort - abs(offset), HOUR, 8 * HOUR)
        upset, height, reach = self.uniform(start, end), self.uniform(-worst, worst), worst - self.margin

        def curve(time):
            excursion = height * math.exp(-(((time - upset) / 900) ** 2))
            return profile(time) + clamp(offset + hunting(time) + excursion, -reach, reach)

        return curve

    def opened(self, curve, sealed, door):
        """With the door open, the air is on its way to the room's."""

        def with_door(time):
            if sealed <= time <= door:
                return curve(time)
            edge = clamp(time, sealed, door)
            return self.room + (curve(edge) - self.room) * math.exp(-abs(time - edge) / 240)

        return with_door

    def sensed(self, temperature):
        return temperature + self.uniform(-self.noise, self.noise)

    def _ticks(self, start, end, interval):
        before, after = (self.pick([0, self.uniform(0, 20 * MINUTE)]) for _ in range(2))
        if self.chance(0.25):
            return [*range(start - int(before // interval) * interval, end, interval), end]
        step = interval * (1 + self.uniform(-2e-4, 2e-4))
        first = start - before + self.uniform(0, interval)
        ticks = (first + step * count for count in range(int((end + after - first) / step) + 1))
        return [round(tick + self.uniform(-self.jitter, self.jitter)) for tick in ticks]

    def log(self, start, end, curves, interval=None):
        ticks = self._ticks(start, end, interval or self.interval)
        if not interval and self.chance(0.1):
            ticks.remove(self.pick([tick for tick in ticks if start + 150 < tick < end - 150]))
        probe = self.pick([name for name in curves if "temperature" in name]) if self.chance(0.3) else None
        unplugged, slack = self.pick(UNPLUGGED), (interval or self.interval) + self.uniform(10, 180)
        rows = []
        for tick in ticks:
            row = {"time": self.stamp(tick)}
            for name, curve in curves.items():
                value = curve(tick)
                row[name] = self.celsius.write(self.sensed(value)) if "temperature" in name else round(value)
            if probe and not start - slack < tick < end + slack:
                row[probe] = unplugged
            rows.append(row)
        return rows


@dataclass(frozen=True)
class Reading:
    time: int
    hc: float
    pressure: float
    temperature: float

    @property
    def density(self):
        return self.pressure / (self.temperature + 273.15)


class Enclosure:
    """A flexible enclosure keeps its air. A fixed one is bled steadily and takes in filtered air to make up."""

    def __init__(self, bench, volume, *, fixed=False, background=15):
        self.bench, self.fixed, self.background = bench, fixed, background
        self.unit = bench.pick([Unit(None, 2), Unit(None, 2), FEET if volume > 8 else Unit("L", 0, 0.001)])
        self.volume = self.unit.shown(volume)
        self.occupied, self.short_equation = 0, False
        self.bleed = bench.uniform(0.013, 0.025) / HOUR
        self.inlet = bench.uniform(0.05, min(background, 1.5))
        self.flow_decimals = bench.pick([2, 3, 4]) if volume > 8 else 4
        self.highest = 0

    def pressure_difference(self):
        middle = self.bench.uniform(-440, -50) if self.fixed else self.bench.uniform(-440, 440)
        swing = self.bench.wave(self.bench.uniform(5, 48), 300, HOUR)
        return lambda time: middle + swing(time)

    def _state(self, time, hc, air):
        return Reading(time, hc, self.bench.pressure(time), air(time))

    def _advance(self, state, time, air, grams_per_second, *, scale, kept, breathing):
        """Returns the state at `time`, and the grams that went out and came in. `kept` is the air sealed in."""
        out = came_in = 0
        steps = max(1, (time - state.time) // 600)
        for begin, end in pairwise(state.time + (time - state.time) * step / steps for step in range(steps + 1)):
            after, emitted = self._state(end, 0, air), grams_per_second * (end - begin)
            if breathing:
                drawn = max(self.bleed * (end - begin) * state.density, state.density - after.density)
                lost = scale * state.hc * drawn
                gained = scale * self.inlet * (drawn + after.density - state.density)
                hc = (state.hc * state.density + (emitted + gained - lost) / scale) / after.density
                out, came_in = out + lost, came_in + gained
            else:
                hc = state.hc + emitted / (scale * kept)
            state = Reading(end, hc, after.pressure, after.temperature)
        return Reading(time, state.hc, state.pressure, state.temperature), out, came_in

    def _read(self, state):
        bench = self.bench
        self.highest = max(self.highest, state.hc)
        return Reading(
            state.time,
            bench.ppm.shown(state.hc + bench.uniform(-0.02, 0.02)),
            bench.kilopascals.shown(state.pressure + bench.uniform(-0.01, 0.01)),
            bench.celsius.shown(bench.sensed(state.temperature)),
        )

    def _write(self, reading):
        bench = self.bench
        return {
            "time": bench.stamp(reading.time),
            "hc": bench.ppm.write(reading.hc),
            "pressure": bench.kilopascals.write(reading.pressure),
            "temperature": bench.celsius.write(reading.temperature),
        }

    def run(self, times, air, aims, k, *, empty=False, breathing=(), surplus=()):
        """Emits whatever makes each period measure its aim. Returns the record's part, and the masses as read.

        `breathing` lists the periods in which a fixed enclosure's flows are open and counted.
        """
        scale = k * 1e-4 * (self.volume if empty else self.volume - self.occupied)
        state = self._state(times[0], self.bench.uniform(0.1, self.background), air)
        kept, counted, extra, flows, masses = state.density, [self._read(state)], [], [], []

        def mass(first, last, out, came_in):
            if self.short_equation:
                return scale * first.density * (last.hc - first.hc)
            return scale * (last.hc * last.density - first.hc * first.density) + out - came_in

        extra += [self._read(self._state(time, state.hc, air)) for time in surplus if time < times[0]]
        for period, (end, aim) in enumerate(zip(times[1:], aims, strict=True)):
            flowing = self.fixed and period in breathing
            advance = partial(self._advance, state, scale=scale, kept=kept, breathing=flowing)
            idle, unit = (mass(state, *advance(end, air, rate)) for rate in (0, 1))
            rate = (aim - idle) / (unit - idle)
            until = math.inf if end == times[-1] else end
            extra += [self._read(advance(time, air, rate)[0]) for time in surplus if state.time < time < until]
            state, *moved = advance(end, air, rate)
            out, came_in = (round(grams, self.flow_decimals) for grams in moved)
            flows += [{"hc_out": out, "hc_in": came_in}] if flowing else []
            counted.append(self._read(state))
            masses.append(mass(*counted[-2:], out, came_in))
        readings = [self._write(each) for each in sorted(counted + extra, key=lambda each: each.time)]
        return {"readings": readings} | ({"flows": flows} if flows else {}), masses
