"""A seeded laboratory that runs lawful evaporative tests.

It is written from the regulations and not from the product's rules. Only paperwork comes from the examples.
When the product rejects one of its tests, the law decides which of the two is put right.
"""

from functools import partial

import lab_phases as phases
from lab_bench import CUBIC_FOOT, DAY, FEET, HOUR, INCH_OF_MERCURY, MINUTE, Bench, Enclosure, clamp, daily

from support import example

PAPERWORK = "format procedure report vehicle sample enclosure fuel instruments declarations dynamometer trap".split()
WLTC_DRIVE = 589 + 433 + 455 + 433
FEDERAL_K = 1 / (CUBIC_FOOT * INCH_OF_MERCURY * 1.8)
E0 = {"ron": 96.5, "sensitivity": 8.1, "vapour_pressure": "9.0 psi", "initial_boiling_point": "88 °F"}
E0 |= {"t10": "126 °F", "t50": "218 °F", "t90": "314 °F", "final_boiling_point": "391 °F"}
E0 |= {"aromatics": 30.5, "olefins": 1.2, "sulfur": 32, "lead": "<1", "phosphorus": "<0.2"}
TIER_2_LIMITS = {  # three days, two days
    "tier-2": {"ldv": (0.95, 1.2), "ldt2": (0.95, 1.2), "hldt": (1.2, 1.5), "mdpv": (1.4, 1.75)},
    "tier-2-2009": {"ldv": (0.5, 0.65), "ldt2": (0.65, 0.85), "hldt": (0.9, 1.15), "mdpv": (1.0, 1.25)},
}
FAMILY_LIMIT_CAPS = {"ldv": 0.5, "ldt2": 0.65, "hldt": 0.9, "mdpv": 1.0}


class Run(Bench):
    """One test, from its paperwork to its declared figures."""

    def __init__(self, procedure, seed, share_of_limit):
        super().__init__(f"{procedure} {seed}")
        self.example = example(procedure, logs=False)
        self.record = {key: self.example[key] for key in PAPERWORK if key in self.example}
        self.vehicle = self.record.get("vehicle")
        self.share_of_limit = share_of_limit
        self.purpose = self.pick(["type_approval", "type_approval", "audit", "quality_control"])
        self.put("report", purpose=self.purpose)

    def put(self, section, *parts, **values):
        for part in (*parts, values):
            self.record.setdefault(section, {}).update(part)

    def enclosure(self, volumes, standard=0, *, climatic=False, background=15):
        fixed = climatic and self.chance(0.4)
        shed = self.shed = Enclosure(self, self.uniform(*volumes), fixed=fixed, background=background)
        shed.occupied = standard
        if standard and self.chance(0.25):
            shed.occupied = self.vehicle["volume"] = round(standard * self.uniform(0.7, 2), 2)
        self.put("enclosure", volume=shed.unit.write(shed.volume))
        if fixed:
            self.put("enclosure", type="fixed", flow_resolution=10**-shed.flow_decimals)
            del self.record["enclosure"]["volume_range"], self.record["enclosure"]["volume_repeatability"]
        return shed

    def offer_short_equation(self):
        if not self.shed.fixed and self.chance(0.3):
            self.shed.short_equation = True
            self.put("enclosure", short_equation=True)

    def aims(self, limit, days=1, *, allowance=0, combine=max, factor=1):
        """The hot soak's mass and each day's, for a clean, an ordinary or a dirty vehicle."""
        self.allowance, self.combine, self.factor = allowance, combine, factor
        used = self.pick([self.uniform(0.01, 0.1), self.uniform(0.1, 0.9), self.uniform(0.9, 0.97)])
        grams = (limit - allowance) * used if self.share_of_limit is None else limit * self.share_of_limit - allowance
        if grams < 0:
            raise ValueError(f"the allowance of {allowance} g alone is more than {self.share_of_limit} of the limit")
        hot, weights = self.uniform(0.05, 0.5), [self.uniform(0.6, 1) for _ in range(days)]
        return grams / factor * hot, [grams / factor * (1 - hot) * each / combine(weights) for each in weights]

    def declare(self, hot, days, decimals=(2, 3, 3, 4)):
        self.total = (hot + self.combine(days)) * self.factor + self.allowance
        figures = {"hot_soak": hot, "diurnal": self.combine(days), "total": self.total}
        if len(days) > 1 and self.chance(0.5):
            figures |= {f"diurnal_{number}": mass for number, mass in enumerate(days, 1)}
        places = self.pick(decimals)
        self.put("declared", {name: f"{grams:.{places}f}" for name, grams in figures.items()})

    def calibrate(self, first_reading, checks):
        paper = self.example["calibration"]
        checks["propane"]["accuracy"] = paper["propane"]["accuracy"]
        self.put("calibration", paper, checks, volume=self.record["enclosure"]["volume"])
        if "analyser" in paper:
            self.put("calibration", analyser=phases.analyser_calibration(self.shed, first_reading, paper["analyser"]))

    def calibrate_cycled(self, first_reading, grams, *, month_before_approval=True, **options):
        quarterly = self.chance(0.3) and not (month_before_approval and self.purpose == "type_approval")
        checks = phases.cycled_calibration(
            self.shed, first_reading, self.between(*grams, 3), quarterly=quarterly, **options
        )
        self.calibrate(first_reading, checks)

    def precondition(self, start, length, area):
        """Returns when the drive ended and when the vehicle was parked."""
        self.put("preparation", self.stamps(drive_started_at=start, drive_ended_at=start + length))
        self.put("preparation", self.extremes("area_temperature", *area))
        return start + length, start + length + self.seconds(30, 5 * MINUTE)

    def drive_in(self, start, length):
        """A car's test drive. Returns when the enclosure was sealed."""
        end = start + length
        sealed = end + self.seconds(90, 7 * MINUTE)
        engine_off = sealed - self.seconds(30, min(2 * MINUTE, sealed - end))
        self.put("drive", self.stamps(started_at=start, ended_at=end, engine_off_at=engine_off))
        return sealed

    def soak(self, since, band=(18, 22), *, conditioned=True):
        """The 6 to 36 h before a diurnal. Returns when it was sealed and when it started."""
        wait = self.seconds(0, 10 * MINUTE)
        sealed = since + self.seconds(6 * HOUR, 36 * HOUR - wait)
        self.put("soak", self.extremes("temperature", *band))
        if conditioned:
            self.put("soak", conditioned=self.between(6, (sealed - since) // 360 / 10))
        return sealed, sealed + wait

    def hot_soak_and_days(self, sealed, air, aims, *, hourly=phases.STANDARD, band=(18, 22), **options):
        self.record["hot_soak"], hot, (first, end) = phases.hot_soak(
            self.shed, sealed, air, aims[0], climatic=True, **options
        )
        self.record["diurnal"], days = phases.diurnal(
            self.shed, *self.soak(end, band), aims[1], hourly=hourly, **options
        )
        self.declare(hot, days)
        return first


def taiwan_car_2008(run):
    shed, (hot_aim, (day_aim,)) = run.enclosure((30, 70), 1.42), run.aims(2)
    drives, rest = run.pick([1, 1, 2, 3]), run.between(1, 3)
    length = drives * 1372 + round((drives - 1) * rest * HOUR)
    _, parked = run.precondition(run.seconds(120, HOUR), length, (20, 30))
    run.put("preparation", run.stamps(filled_at=0, parked_at=parked), fill=run.between(38, 42), drives=drives)
    if drives > 1:
        run.put("preparation", drive_interval=rest)

    lead = run.seconds(4 * MINUTE, 12 * MINUTE)
    start = parked + run.seconds(10 * HOUR + lead, 35 * HOUR)
    end = start + run.seconds(58 * MINUTE, 62 * MINUTE)
    first = 16 + run.uniform(-1, 1) * (1 - run.margin)
    last = first + 14 + run.uniform(-1, 1) * (0.5 - 2 * run.margin)
    fuel = phases.ramp(run, start, end, first, last, lambda time: first + 14 * (time - start) / HOUR, 1.5 - run.margin)
    tank = {"fuel_temperature": fuel}
    if run.chance(0.15):
        run.vehicle["tanks"], apart = 2, (16 - first) * run.uniform(0, 2)
        tank["fuel_temperature_2"] = lambda time: fuel(time) + clamp(apart, -1, 1)
    run.record["diurnal"], days = phases.heat_build(shed, start - lead, start, end, tank, day_aim)
    filled = run.between(7.2, 14)
    run.put("diurnal", fill=run.between(38, 42), fill_temperature=filled, sealing_temperature=run.between(14, 14.3))

    sealed = run.drive_in(end + run.seconds(12 * MINUTE, HOUR), 1372 + run.seconds(540, 660) + 505)
    run.record["hot_soak"], hot, _ = phases.hot_soak(shed, sealed, phases.warming(run, sealed, 20, 33), hot_aim)
    run.declare(hot, days)
    run.calibrate(start, phases.room_calibration(shed, start, longest_mixing=15 * MINUTE))
    if run.chance(0.5):
        conditions = [(0, 0)] + [(run.between(48, 52), round(load * run.uniform(0.96, 1.04))) for load in (150, 250)]
        rows = [{"speed": speed, "load": load, "pressure": run.between(-1.5, 0, 2)} for speed, load in conditions]
        run.put("crankcase", conditions=rows)


def _load_canister(run):
    run.put("canister", loaded_at=run.stamp(0), breakthrough=run.between(2, 2.1, 2))
    if run.chance(0.7):
        run.put("canister", loading="butane", butane_share=run.between(49, 51), butane_rate=run.between(39, 41))
        return
    first = 20 + run.uniform(-1, 1) * (1 - run.margin)
    start = -round((35 - first) / 0.2333 * MINUTE)
    fuel = phases.ramp(run, start, 0, first, 35, lambda time: first + 0.2333 * (time - start) / 60, 1.5 - run.margin)
    run.put("canister", run.stamps(started_at=start, ended_at=0), log=run.log(start, 0, {"fuel_temperature": fuel}))
    run.put("canister", loading="heat_build", fill=run.between(38, 42), fill_temperature=run.between(10, 14))


def r83_car(run):
    run.enclosure((30, 70), 1.42, climatic=True)
    run.vehicle["run_in"] = run.between(3000, 15000, 0)
    _load_canister(run)
    _, parked = run.precondition(run.seconds(15 * MINUTE, HOUR), 780 + 2 * 400, (20, 30))
    run.put("preparation", parked_at=run.stamp(parked), engine_temperature_difference=run.between(-3, 3))
    run.put("preparation", fill=run.between(38, 42), fill_temperature=run.between(10, 26))
    delay = run.between(0.2, 2)
    run.put("drive", urban_cycle_delay=delay)
    sealed = run.drive_in(parked + run.seconds(12 * HOUR, 36 * HOUR), 1180 + round(delay * MINUTE) + 780)
    first = run.hot_soak_and_days(sealed, phases.warming(run, sealed, 23, 31), run.aims(2))
    run.calibrate_cycled(first, (3.5, 4.5))


def _aged_canister(run):
    run.put("canister", run.example["canister"], vibration=run.between(1.6, 3), vibration_frequency=run.between(20, 40))
    run.put("canister", vapour_share=run.between(35, 65), vapour_rate=run.between(40, 80))
    run.put("canister", purge_delay=run.between(5, 60), purge_rate=run.between(20, 30))


def _permeability(run):
    if run.chance(0.6):
        run.put("permeability", assigned=True, tank=run.pick(["metal", "multilayer"]))
        return 0.12
    early, factor = run.between(0.02, 0.2, 3), run.between(0.005, 0.2, 3)
    run.put("permeability", run.extremes("temperature", 38, 42), assigned=False, tank="monolayer")
    run.put("permeability", week_3=early, week_20=round(early + factor, 3), first_storage=3, second_storage=17)
    run.put("permeability", fill=run.between(38, 42), fill_temperature=run.between(16, 20))
    return factor


def _puff_loss(run, since, r154):
    """A sealed tank's steps from the preconditioning drive to the test drive. Returns when they ended."""
    put = partial(run.put, "sealed_tank")
    soak, second, last = run.between(6, 32 if r154 else 36), run.between(6, 36), run.between(6, 36)
    steps, most = round(soak + run.between(2, 4), 1), run.between(200, 900, 0)
    start = since + run.seconds(15 * MINUTE, HOUR) + round(steps * HOUR)
    end, relief = start + 11 * HOUR, run.between(0, 15)
    profile = daily(phases.STANDARD[:12] + [35] * 12, start)
    log = run.log(start, end, {"temperature": run.following(profile, start, end)}, run.pick([None, 300, 590]))
    put(run.stamps(started_at=start, ended_at=end), log=log, relief_delay=relief)
    put(relief_pressure=run.pick([run.between(12, 29.9), run.between(30, 40)]), restored=run.between(0.2, 1))
    put(run.extremes("soak_temperature", 18, 22), soak=soak, fill=run.between(13, 17))
    put(fill_temperature=run.between(16, 20), refill=run.between(38, 42), refill_temperature=run.between(16, 20))
    put(purge_rate=run.between(20, 30), purge_maximum=most, purge_volume=run.between(most - 50, most, 0))
    put(pressure_before_refuelling=run.between(0, 2.4), overflow=run.between(-0.1, 0.5, 2), overflow_method="canister")
    put(run.extremes("second_soak_temperature", *((20, 26) if r154 else (21, 25))), second_soak=second)
    put(run.extremes("last_soak_temperature", 18, 22), last_soak=last)
    if r154:
        put(steps_time=steps, steps_temperature=run.between(22, 25))
    if run.chance(0.5):
        put(overflow_method="enclosure", overflow_temperature=run.between(25, 35))
        put(overflow_time=(300 if r154 else 60) + run.seconds(-5, 5))
    return end + round(relief * MINUTE + (second + last) * HOUR) + run.seconds(20 * MINUTE, HOUR)


def wltp_car(run, *, taiwan=False):
    run.enclosure((30, 70), 1.42, climatic=True)
    r154, limit = run.chance(0.5), 2
    run.put("report", regulation="un-r154" if r154 else "eu-2017-1151")
    run.put("enclosure", mixing_flow=run.between(6, 30))
    run.put("vehicle", run_in=run.between(3000, 15000, 0), sealed_tank=run.chance(0.3))
    if r154:
        run.offer_short_equation()
        run.record["fuel"]["properties"] |= {"mtbe": "<0.1", "methanol": "<0.1", "kerosene": "<0.1"}
        if not taiwan and run.chance(0.5):
            run.vehicle["stage"], limit = "euro-7", 1.5
    if taiwan and run.chance(0.25):
        run.put("vehicle", annual_units=run.seconds(1, 200), canister_aged=False)
        allowance = 0.24 + 0.06
    else:
        _aged_canister(run)
        allowance = 2 * _permeability(run)
    run.put("canister", breakthrough=run.between(2, 2.1, 2))

    rested = run.seconds(30, 5 * MINUTE)
    run.put("preparation", run.stamps(filled_at=0, first_parked_at=rested))
    run.put("preparation", fill=run.between(38, 42), fill_temperature=run.between(16, 20))
    driven, _ = run.precondition(rested + run.seconds(6 * HOUR, 36 * HOUR), WLTC_DRIVE, (20, 26))
    hourly = phases.STANDARD
    if run.vehicle["sealed_tank"]:
        ready = _puff_loss(run, driven, r154)
        hourly = phases.LOW_RELIEF if run.record["sealed_tank"]["relief_pressure"] < 30 else hourly
    else:
        refilled = driven + run.seconds(10 * MINUTE, HOUR)
        parked = refilled + run.seconds(30, 5 * MINUTE)
        run.put("preparation", run.stamps(refilled_at=refilled, parked_at=parked))
        run.put("preparation", refill=run.between(38, 42), refill_temperature=run.between(16, 20))
        ready = parked + run.seconds(12 * HOUR, 36 * HOUR)
    sealed, aims = run.drive_in(ready, WLTC_DRIVE), run.aims(limit, 2, allowance=allowance, combine=sum)
    first = run.hot_soak_and_days(sealed, phases.warming(run, sealed, 23, 31), aims, hourly=hourly)
    run.calibrate_cycled(first, (3.5, 4.5), month_before_approval=not r154)


def _motorcycle_tank(run, start, end, *, european):
    exposed = run.vehicle["tank_exposed"] = run.chance(0.5)
    origin, slope = 15.5 if exposed or european else 16, (20 if exposed else 40 / 3) / HOUR

    def line(time):
        return origin + slope * (time - start)

    first = origin + run.uniform(-1, 1) * ((1 if european else 0.5) - run.margin)
    if european:
        last = first + (20 if exposed else run.pick([13.3, 13.8])) + run.uniform(-1, 1) * (0.5 - 2 * run.margin)
        if abs(last - line(end)) > 1.7 - run.margin:
            return _motorcycle_tank(run, start, end, european=True)
    else:
        last = (35.5 if exposed else 29.3) + run.uniform(-1, 1) * (0.5 - run.margin)
    tank = {"fuel_temperature": phases.ramp(run, start, end, first, last, line, 1.7)}
    if exposed or european:
        tank["vapour_temperature"] = phases.vapour_over(
            run, tank["fuel_temperature"], start, end, lambda time: line(time) + 5.5
        )
    return tank


def _warm_up(run, section):
    """Returns its length: 10 km or more at 50 km/h, or ten urban cycles or more."""
    if run.chance(0.5):
        run.put(section, distance=run.between(10, 15))
        return round(run.record[section]["distance"] / 50 * HOUR) + 30
    run.put(section, cycles=run.seconds(10, 12))
    return run.record[section]["cycles"] * 195


def _traps(run, start, end, aim, curves):
    positions = ["canister_vent"] + ["carburettor_vent", "overflow"] * run.vehicle["carburettor"]
    positions += [] if run.vehicle["cap_sealed"] else ["filler_cap"]
    weights, traps = [run.uniform(0.05, 1) for _ in positions], []
    for position, weight in zip(positions, weights, strict=True):
        before = round(run.uniform(300, 500), 2)
        traps.append(
            {"position": position, "diameter": 70, "length": run.between(91, 105), "before": before}
            | {"first_weighing": round(before + run.between(-0.5, 0.5, 2), 2)}
            | {"after": round(before + aim * weight / sum(weights), 2)}
        )
    log = run.log(start, end, {"temperature": run.held(20, 30)} | curves)
    part = run.stamps(started_at=start, ended_at=end) | {"traps": traps, "log": log}
    return part, sum(trap["after"] - trap["before"] for trap in traps)


def taiwan_motorcycle(run, *, trapped=False):
    hot_aim, (day_aim,) = run.aims(2)
    run.vehicle["run_in"] = run.between(300, 5000, 0)
    _, parked = run.precondition(run.seconds(120, HOUR), _warm_up(run, "preparation"), (20, 30))
    run.put("preparation", run.stamps(filled_at=0, parked_at=parked), fill=run.between(47.5, 52.5))
    second_drive = parked + run.seconds(6 * HOUR, 36 * HOUR)
    end = second_drive - run.seconds(12 * MINUTE, HOUR)
    start, driven = end - run.seconds(58 * MINUTE, 62 * MINUTE), second_drive + _warm_up(run, "drive")
    run.put("drive", run.stamps(started_at=second_drive, ended_at=driven))
    sealed, tank = driven + run.seconds(60, 7 * MINUTE), _motorcycle_tank(run, start, end, european=False)
    if trapped:
        run.put("vehicle", carburettor=run.chance(0.6), cap_sealed=run.chance(0.6))
        run.put("trap", drying_temperature=run.between(140, 160), drying_time=run.between(3, 6))
        run.record["diurnal"], day = _traps(run, start, end, day_aim, tank)
        run.record["hot_soak"], hot = _traps(run, sealed, sealed + run.seconds(HOUR - 30, HOUR + 30), hot_aim, {})
    else:
        shed = run.enclosure((8.5, 30), 0.1416)
        run.record["diurnal"], (day,) = phases.heat_build(
            shed, start - run.seconds(240, 600), start, end, tank, day_aim
        )
        run.put("diurnal", sealing_temperature=run.between(13.5, 13.8))
        run.record["hot_soak"], hot, _ = phases.hot_soak(shed, sealed, phases.warming(run, sealed, 20, 30), hot_aim)
        run.calibrate(start, phases.room_calibration(shed, start, longest_mixing=15 * MINUTE))
    run.put("diurnal", fill=run.between(47.5, 52.5), fill_temperature=run.between(8, 15.4 if trapped else 13.5))
    run.put("diurnal", heater_share=run.between(10, 40), sensor_distance=run.between(2.54, 8))
    run.declare(hot, [day])


def european_motorcycle(run, *, stages):
    shed, stage, aged = run.enclosure((8.5, 30), 0.14), run.pick(list(stages)), run.chance(0.4)
    capacity = run.pick([110, 125, 169, 170, 250, 279, 280, 650, 1200])
    run.put("vehicle", stage=stage, devices_aged=aged, engine_capacity=capacity, run_in=run.between(1000, 4000, 0))
    if stage == "6":
        run.vehicle["market_date"] = run.pick(["2017-01-01", "2019-05-14", "2020-12-31"])
    if aged:
        run.put("vehicle", category="L3e", top_speed=105 if capacity < 200 else run.between(130, 250, 0))
        run.put("canister", run.extremes("room_temperature", 22, 25.8), ageing_cycles=170 if capacity < 200 else 300)
        run.put("canister", breakthrough=run.between(1.9, 2.1, 2), petrol_temperature=run.between(38, 41.8))
        run.put("canister", purge_volumes=400)
    hot_aim, (day_aim,) = run.aims(stages[stage], allowance=0 if aged else 0.3)

    parked, lead = run.seconds(30, 5 * MINUTE), run.seconds(3 * MINUTE, 8 * MINUTE)
    run.put("preparation", run.stamps(drive_ended_at=0, parked_at=parked), run.extremes("area_temperature", 20, 30))
    start = parked + run.seconds((6 if capacity < 170 else 8 if capacity < 280 else 12) * HOUR + lead, 36 * HOUR)
    end = start + run.seconds(58 * MINUTE, 62 * MINUTE)
    tank = _motorcycle_tank(run, start, end, european=True)
    run.record["diurnal"], days = phases.heat_build(shed, start - lead, start, end, tank, day_aim)
    run.put("diurnal", fill=run.between(48, 52), fill_temperature=run.between(10, 14), sealing_temperature=14)

    away = end + run.seconds(12 * MINUTE, HOUR)
    back = away + run.pick([1200, 1800])
    run.put("drive", run.stamps(started_at=away, ended_at=back))
    sealed = back + run.seconds(60, 7 * MINUTE)
    run.record["hot_soak"], hot, _ = phases.hot_soak(shed, sealed, phases.warming(run, sealed, 20, 33), hot_aim)
    run.declare(hot, days)
    run.calibrate(start, phases.room_calibration(shed, start, longest_mixing=7 * MINUTE))


def _chinese_phases(run, sealed, aims, decimals):
    air = phases.recovering(run, sealed, 36, 40, run.pick([36, 33]))
    run.record["hot_soak"], hot, (first, end) = phases.hot_soak(
        run.shed, sealed, air, aims[0], climatic=True, flows=True
    )
    run.put("hot_soak", preheated=38)
    cooled = end + run.seconds(10 * MINUTE, 2 * HOUR)
    run.put("soak", started_at=run.stamp(cooled))
    run.put("enclosure", mixing_flow=run.between(6, 30))
    run.record["diurnal"], days = phases.diurnal(run.shed, *run.soak(cooled, conditioned=False), aims[1])
    run.declare(hot, days, decimals)
    injected = min(2, 4 * run.shed.volume)
    run.calibrate_cycled(first, (round(0.9 * injected, 3), round(1.1 * injected, 3)))


def chinese_component(run):
    shed = run.enclosure(run.pick([(0.05, 1), (1, 5)]), climatic=True, background=0.9)
    shed.occupied = round(shed.volume * run.uniform(0.002, 0.2), 4)
    limit = run.record["limit"] = run.pick(["0.020", "0.050", "0.15", "0.30"])
    made = -run.seconds(7, 17) * DAY
    dates = {"produced_on": made, "packed_on": made + run.seconds(0, DAY), "received_on": made + 3 * DAY}
    run.put("sample", {name: run.date(time) for name, time in dates.items()}, volume=shed.occupied)
    outside, half_life = round(run.pressure(-DAY) * 1000), run.between(0.25 if run.chance(0.3) else 1, 20, 2)
    leak = {"overpressure": 1000, "sensor_resolution": 1, "sensor_accuracy": 1}
    if half_life < 1 or run.chance(0.3):
        leak["half_life"] = half_life
    else:
        left = round(1000 * 0.5 ** (2 / half_life))
        leak |= {"start_pressure": outside + 1000, "end_pressure": outside + left, "duration": 2}
    run.put("enclosure", leak=leak, blank=run.between(0.1, 0.9), blank_time=run.between(30, 120, 0))
    run.put("conditions", temperature=round(run.room, 1))
    run.put("soak", background=run.between(0.1, 0.9))
    _chinese_phases(run, 0, run.aims(float(limit), 2), [len(limit) - 1, 4])


def chinese_car(run):
    run.enclosure((30, 70), 1.42, climatic=True)
    category, mass = run.pick(["1", "2"]), run.pick([1100, 1305, 1306, 1760, 1761, 2400])
    run.put("vehicle", category=category, test_mass=mass)
    if run.chance(0.3):
        run.vehicle["deterioration"] = run.between(0, 0.1, 3)
    limit = 0.7 if category == "1" or mass <= 1305 else 0.9 if mass <= 1760 else 1.2
    run.put("canister", breakthrough=run.between(2, 2.1, 2))
    run.put("preparation", run.extremes("area_temperature", 36, 40), parked_at=run.stamp(0), fill=run.between(38, 42))
    away = run.seconds(12 * HOUR, 36 * HOUR)
    run.put("drive", started_at=run.stamp(away))
    aims = run.aims(limit, 2, allowance=run.vehicle.get("deterioration", 0.06))
    _chinese_phases(run, away + WLTC_DRIVE + run.seconds(90, 7 * MINUTE), aims, [3, 4])


def federal_car(run):
    shed, days = run.enclosure((30, 70), 1.42, climatic=True), run.pick([2, 3])
    k, propane_k = (2.97 * FEDERAL_K, 3.05 * FEDERAL_K) if shed.unit is FEET else (17.16, 17.6)
    if shed.unit is FEET and "volume" not in run.vehicle:
        shed.occupied = 50 * CUBIC_FOOT
    run.offer_short_equation()
    run.put("enclosure", mixing_flow=round(shed.volume * run.uniform(0.61, 0.9), 1))
    stage, category = run.pick(["tier-3", "tier-3", *TIER_2_LIMITS]), run.pick(list(FAMILY_LIMIT_CAPS))
    run.put("vehicle", stage=stage, category=category, deterioration=run.between(0, 0.05, 3))
    if stage == "tier-3":
        limit = run.vehicle["family_limit"] = run.seconds(10, round(FAMILY_LIMIT_CAPS[category] * 40)) / 40
    else:
        limit, run.record["fuel"] = TIER_2_LIMITS[stage][category][3 - days], {"specification": "us-e0"}
        run.put("fuel", properties=dict(E0))
        del run.vehicle["family_limit"]
    aims = run.aims(limit, days, allowance=run.vehicle["deterioration"], factor=1.08 if stage == "tier-3" else 1)
    sealed = run.drive_in(0, 4308 if days == 3 else 2477)
    air = phases.recovering(run, sealed, 34, 36.1, 29.5) if days == 3 else phases.warming(run, sealed, 20, 30)
    first = run.hot_soak_and_days(sealed, air, aims, hourly=phases.FEDERAL, band=(20.6, 23.8), k=k)
    run.put("diurnal", days=days)
    run.put("preparation", area_temperature_min=run.between(20, 23), area_temperature_max=run.between(24, 30))
    run.calibrate_cycled(first, (0.5, 1), month_before_approval=False, federal=True, k=propane_k)


METHODS = {
    "tw-car-2008": taiwan_car_2008,
    "tw-car-2012": r83_car,
    "tw-car-2019": partial(wltp_car, taiwan=True),
    "tw-motorcycle-shed": taiwan_motorcycle,
    "tw-motorcycle-trap": partial(taiwan_motorcycle, trapped=True),
    "tw-motorcycle-2017": partial(european_motorcycle, stages={"6": 2, "7": 1.5}),
    "eu-car-r83": r83_car,
    "eu-car-wltp": wltp_car,
    "eu-motorcycle": partial(european_motorcycle, stages={"euro-4": 2, "euro-5": 1.5}),
    "cn-component": chinese_component,
    "cn-car-6": chinese_car,
    "us-car-evap": federal_car,
}


def record_and_total(procedure, seed, share_of_limit=None):
    """A record, and the laboratory's own unrounded total with its allowances."""
    run = Run(procedure, seed, share_of_limit)
    METHODS[procedure](run)
    return run.record, run.total


def lawful_test(procedure, seed, share_of_limit=None):
    """A lawful test. The vehicle is under its limit, unless `share_of_limit` puts its final result elsewhere."""
    return record_and_total(procedure, seed, share_of_limit)[0]
