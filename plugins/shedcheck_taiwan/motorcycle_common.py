"""機車蒸發污染測試方法及程序, 壹: what the trap method and the enclosure method share before 2017."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import datetime

from shedcheck.kit import (
    Clause,
    Rule,
    Term,
    Text,
    Unchecked,
    _,
    by,
    choose,
    count,
    declared,
    derive,
    general,
    heat_build,
    identified,
    instruments,
    judged,
    labelled,
    logs,
    number,
    shed,
    timeline,
    within,
)
from shedcheck_taiwan import fuels, stages
from shedcheck_taiwan.texts import MOTORCYCLE, ONCE_A_MINUTE

heater_share = number("diurnal.heater_share", _("Wetted tank area that the heater covers"), "%", 0, 100)
sensor_distance = number("diurnal.sensor_distance", _("Distance of the sensors from the heated wall"), "cm", 0, 100)

fuel_ramp = heat_build.fuel_band(
    choose(shed.tank_exposed, {True: heat_build.line(15.5, 1 / 3), False: heat_build.line(16.0, 2 / 9)}), "± 1.7 °C"
)
vapour_ramp = heat_build.VapourRamp(21.0, 1 / 3, "± 1.7 °C", may_start="≤ 26 °C", lead=5.5)
EXHIBITS = (fuel_ramp.plot, choose(shed.tank_exposed, {True: vapour_ramp.band.plot}))
DRIVEN_AS_STATED = _("The warm-up's length is checked. Its speed trace is not in the record.")
UNCHECKED = (Unchecked(MOTORCYCLE("壹、一、(二)"), _("Inertia and road load are set by the exhaust test method.")),)


class _WarmUp:
    """A drive of 10 km at 50 km/h, or of ten urban cycles."""

    def __init__(self, section: str, title: Text) -> None:
        self._id, self._title = f"{section}.warm_up", title
        either = _("Give the distance at 50 km/h or the number of urban cycles.")
        distance = number(f"{section}.distance", labelled(title, _("distance at 50 km/h")), "km", 0, 1000, either)
        cycles = count(f"{section}.cycles", labelled(title, _("urban cycles")), 0, 1000, either)
        by_distance, by_cycles = judged(distance, "≥ 10 km"), judged(cycles, "≥ 10")
        enough_cycles = derive(lambda found: found is not None and found.status == "pass", by_cycles.otherwise(None))
        self._judge = choose(enough_cycles, {False: by_distance.otherwise(by_cycles), True: by_cycles})
        # An urban cycle takes from 2 to 10 min, by the stage's exhaust test.
        in_cycles = derive(lambda number: (2.0 * number, 10.0 * number), cycles)
        steady = derive(lambda kilometres: (1.2 * kilometres, 1.2 * kilometres), distance)
        self.minutes = choose(enough_cycles, {False: steady.otherwise(in_cycles), True: in_cycles})

    def rule(self, clause: Clause) -> Rule:
        return Rule(self._id, self._title, clause, self._judge, _("≥ 10 km, or ≥ 10 cycles"))


_first, _second = _WarmUp("preparation", _("Preconditioning drive")), _WarmUp("drive", _("Test drive"))


def steps(
    numbers: Mapping[str, str],
    diurnal: Rule,
    diurnal_end: Term[datetime],
    hot_soak_start: Term[datetime],
    *hot_soak: Rule,
) -> list[Rule]:
    """`diurnal` and `hot_soak` are each method's rules on how long its phases last."""
    cite = {name: MOTORCYCLE(clause) for name, clause in numbers.items()}
    to_drive = shed.elapsed("drive.delay", shed.drive_after_diurnal.label, diurnal_end, shed.drive_started)
    to_hot_soak = shed.elapsed(
        "hot_soak.delay", _("From the end of the drive to the hot soak"), shed.drive_ended, hot_soak_start
    )
    return [
        *timeline.steps(
            MOTORCYCLE("壹、一、(七)"),
            within(shed.drive_delay, "0 to 60 min", cite["preconditioning"]),
            timeline.preconditioning(_first.minutes, cite["preconditioning"]),
            within(shed.parking_delay, "0 to 5 min", cite["soak"]),
            diurnal,
            within(to_drive, "0 to 60 min", cite["second drive"]),
            timeline.drive(_second.minutes, cite["second drive"]),
            within(to_hot_soak, "0 to 7 min", cite["hot soak"]),
            *hot_soak,
        ),
        within(shed.soak_until(shed.drive_started), "6 to 36 h", cite["soak"]),
    ]


def shared_rules(numbers: Mapping[str, str], tested: Term[datetime]) -> list[Rule]:
    """Both methods state these requirements, each under its own clause numbers."""
    cite = {name: MOTORCYCLE(clause) for name, clause in numbers.items()}

    def logged(*more: Term[logs.Series]) -> Rule:
        return logs.phase_logged(
            shed.diurnal,
            ONCE_A_MINUTE,
            cite["recorder"],
            heat_build.fuel,
            logs.trace(shed.diurnal, shed.diurnal.air),
            *more,
        )

    return [
        identified(*general.NAMES),
        stages.EARLY_MOTORCYCLE_OPEN,
        within(general.run_in, "≥ 1000 km", MOTORCYCLE("壹、一、(三)"))
        .warning()
        .reading(_("A shorter run-in is the maker's choice, so it is a warning.")),
        within(shed.area_temperature, "20 to 30 °C", MOTORCYCLE("壹、一、(八)")),
        within(shed.first_fill, "50 ± 2.5 %", cite["first fill"]),
        _first.rule(cite["preconditioning"]),
        within(shed.diurnal_fill, "50 ± 2.5 %", cite["second fill"]),
        within(shed.diurnal_fill_temperature, "< 15.5 °C", cite["second fill"]),
        within(heater_share, "≥ 10 %", cite["heater"]),
        within(sensor_distance, "≥ 2.54 cm", cite["recorder"]),
        fuel_ramp.rule("diurnal.fuel_ramp", cite["ramp"]),
        vapour_ramp.rule(cite["ramp"]).when(
            shed.tank_exposed, _("The tank is not exposed, so its vapour is not heated.")
        ),
        within(
            heat_build.fuel_end, by(shed.tank_exposed, {True: "35.5 ± 0.5 °C", False: "29.3 ± 0.5 °C"}), cite["ramp"]
        ),
        replace(
            logged(),
            judge=choose(
                shed.tank_exposed.otherwise(False), {False: logged().judge, True: logged(heat_build.vapour).judge}
            ),
        ),
        logs.phase_logged(shed.hot_soak, ONCE_A_MINUTE, cite["recorder"]),
        _second.rule(cite["second drive"]),
        *instruments.thermometer.rules("≤ 1.0 °C", tested, cite["recorder"]),
        *instruments.fuel_thermometer.rules("≤ 1.0 °C", tested, cite["recorder"]),
        within(instruments.fuel_thermometer.resolution, "≤ 0.42 °C", cite["recorder"]),
        within(instruments.thermometer.resolution, "≤ 0.42 °C", cite["recorder"]),
        declared.tank_heating(cite["heater"]),
        *fuels.for_motorcycles(tested, MOTORCYCLE("壹、一、(二)")),
    ]
