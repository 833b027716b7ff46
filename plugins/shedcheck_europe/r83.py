"""UN Regulation No. 83, Annex 7: the Type IV test with one 24 h diurnal."""

from shedcheck.kit import (
    Allowed,
    Clause,
    Procedure,
    Rule,
    _,
    answered_yes,
    choice,
    conditioning,
    constant,
    crankcase,
    declared,
    derive,
    evaporation,
    fuel,
    general,
    heat_build,
    identified,
    instruments,
    logs,
    moment,
    nominal,
    number,
    only_when,
    plausibility,
    screening,
    shed,
    timeline,
    within,
)
from shedcheck_europe import car_enclosure, crankcase_tests, examples, forms, unchecked
from shedcheck_europe.texts import ANNEX_7, FUELS, ONCE_A_MINUTE, PROFILES, R83

loading = choice(
    "canister.loading",
    _("How the canister was loaded"),
    {"butane": _("With butane"), "heat_build": _("By heating the tank")},
)
butane_purity = number("calibration.gases.butane_purity", _("Butane and nitrogen purity"), "%", 1, 100)
loaded_at = moment("canister.loaded_at", _("Canister loading ended at"))
loading_fill = number("canister.fill", _("Tank fill for loading"), "%", 1, 100)
loading_fill_temperature = shed.temperature("canister.fill_temperature", _("Fuel temperature at the loading fill"))
heating = shed.Sealed("canister", _("Canister loading"))
heated_fuel = logs.trace(heating, heating.fuel)
heating_start = heat_build.start_of(heated_fuel)
heating_ramp = logs.Band(_("Heating ramp for loading"), heated_fuel, heat_build.line(heating_start, 0.2333), "± 1.5 °C")
_heated_to = derive(
    lambda fuel: max(fuel.filled().values), heated_fuel, label=_("Highest fuel temperature at loading"), unit="°C"
)
_since_heating = shed.elapsed(
    "canister.heating_date", _("From the end of the heating log to the end of loading"), heating.log_end, loaded_at
)
drive_delay = shed.elapsed(
    "preparation.drive_delay",
    _("From canister loading to the preconditioning drive"),
    loaded_at,
    shed.preconditioning_started,
)
engine_temperature = number(
    "preparation.engine_temperature_difference", _("Oil and coolant against the soak area, at the end"), "Δ°C", -50, 100
)
urban_delay = number("drive.urban_cycle_delay", _("From the Type I test to the extra urban cycle"), "min", 0, 600)

losses = car_enclosure.losses(days=1)
total = evaporation.total_of(MHS=losses.hot_soak, MDI=losses.days[0])
profile = logs.Band(
    _("Diurnal temperature profile"), logs.trace(shed.diurnal, shed.diurnal.air), constant(PROFILES["test"]), "± 2 °C"
)


def results(limit: Allowed, clause: Clause) -> list[Rule]:
    return evaporation.result_rules(losses, losses.days[0], total, limit, clause, ANNEX_7("6"))


TIMELINE = timeline.steps(
    ANNEX_7("5"),
    within(drive_delay, "0 to 60 min", ANNEX_7("5.2.1")),
    timeline.preconditioning((26.3, 26.3), ANNEX_7("5.2.1")),
    within(shed.parking_delay, "0 to 5 min", ANNEX_7("5.3.1")),
    within(shed.soak_until(shed.drive_started), "12 to 36 h", ANNEX_7("5.3.1")),
    timeline.drive((32.7, 34.7), ANNEX_7("5.4")),
    within(shed.sealing_after_drive, "0 to 7 min", ANNEX_7("5.5.5")),
    within(shed.sealing_after_engine_off, "0 to 2 min", ANNEX_7("5.5.5")),
    plausibility.prompt_hot_soak(ANNEX_7("5.5.6")),
    evaporation.period_ends(shed.hot_soak, ANNEX_7("5.5.6"), "60 ± 0.5 min"),
    within(shed.soak_before_diurnal, "6 to 36 h", ANNEX_7("5.6.1")),
    within(shed.reading_delay, "0 to 10 min", ANNEX_7("5.7.6")),
    evaporation.period_ends(shed.diurnal, ANNEX_7("5.7.8"), "1440 ± 6 min"),
)
METHOD = [
    *TIMELINE,
    within(general.run_in, "≥ 3000 km", ANNEX_7("3.1.1")),
    within(shed.area_temperature, "20 to 30 °C", ANNEX_7("5.1.2")),
    answered_yes(shed.canister_aged, ANNEX_7("5.1.3")),
    within(shed.canister_breakthrough, "≥ 2 g", ANNEX_7("5.1.4.1")),
    *only_when(
        loading.equals("heat_build"),
        _("The canister was loaded with butane."),
        timeline.marked(
            heating,
            0,
            70,
            [
                within(loading_fill, "40 ± 2 %", ANNEX_7("5.1.5")),
                within(loading_fill_temperature, "10 to 14 °C", ANNEX_7("5.1.5")),
                within(heating_start, "20 ± 1 °C", ANNEX_7("5.1.5"), "canister.heating_start"),
                heating_ramp.rule("canister.heating_ramp", ANNEX_7("5.1.5")),
                within(_heated_to, "≤ 36.5 °C", ANNEX_7("5.1.5"), "canister.heating_end"),
                within(_since_heating, "-1 to 60 min", ANNEX_7("5.1.5")).cross_check(),
                logs.phase_logged(heating, ONCE_A_MINUTE, ANNEX_7("4.5"), heated_fuel),
            ],
        ),
    ),
    *only_when(
        loading.equals("butane"),
        _("The canister was loaded by heating the tank."),
        [
            nominal(car_enclosure.butane_share, 50, ANNEX_7("5.1.6.3")),
            nominal(car_enclosure.butane_rate, 40, ANNEX_7("5.1.6.3")),
            within(butane_purity, "≥ 98 %", ANNEX_7("4.8")),
        ],
    ),
    within(shed.first_fill, "40 ± 2 %", ANNEX_7("5.1.7.2")),
    within(shed.first_fill_temperature, "18 ± 8 °C", ANNEX_7("5.1.7.2")),
    within(engine_temperature, "± 3 °C", ANNEX_7("5.3.1")),
    within(urban_delay, "≤ 2 min", ANNEX_7("5.4")),
    logs.air_temperature(shed.hot_soak, "23 to 31 °C", ANNEX_7("5.5.6")),
    *conditioning("≥ 6 h", "20 ± 2 °C", ANNEX_7("5.6.1")),
    profile.rule("diurnal.profile", ANNEX_7("5.7.1")),
    plausibility.readings_on_profile(profile, ANNEX_7("5.7.1")),
    profile.mean_rule("diurnal.profile_mean", "≤ 1 °C", ANNEX_7("5.7.1")),
    logs.phase_logged(shed.diurnal, ONCE_A_MINUTE, ANNEX_7("5.7.1")),
    within(shed.air_speed, "≥ 8 km/h", ANNEX_7("5.7.3")),
    *car_enclosure.EQUIPMENT,
    *car_enclosure.pressure_as_printed(ANNEX_7("4.2.1, 4.2.2")),
    instruments.pressure_recorder.accurate_to("≤ 2 kPa", ANNEX_7("4.6")),
    within(instruments.pressure_recorder.resolution, "≤ 0.2 kPa", ANNEX_7("4.6")),
    *car_enclosure.calibration_rules(constant(True)),
    car_enclosure.OXYGEN_INTERFERENCE,
    *car_enclosure.HUMIDITY,
    declared.cycles(ANNEX_7("5.2.1, 5.4")),
    declared.zero_span(ANNEX_7("5.5.2, 5.5.7, 5.7.4, 5.7.7")),
    declared.windows_open(ANNEX_7("5.5, 5.7")),
    forms.names_method("nedc-1-day"),
]

PROCEDURE = Procedure(
    id="eu-car-r83",
    title=_("Europe: evaporative emissions of cars, UN R83 method"),
    subject="car",
    identity=(*general.VEHICLE, shed.enclosure_id),
    fields=(*general.EXTRAS, *shed.ENCLOSURE, shed.enclosure_type, *shed.READINGS),
    accepts=(*car_enclosure.ACCEPTED, forms.method),
    results=(total,),
    rules=[
        *results("< 2 g", R83("5.3.4.2")),
        identified(*general.NAMES),
        *METHOD,
        *crankcase.if_covered(crankcase_tests.CAR_RULES),
        *fuel.fuel_rules({name: FUELS[name] for name in ("eu-e5", "eu-e10")}, ANNEX_7("3.2")),
        *screening.screening(profile),
    ],
    exhibits=(profile.plot, heating_ramp.plot, *car_enclosure.EXHIBITS),
    remarks=(crankcase.coverage,),
    unchecked=(*unchecked.R83_METHOD, *unchecked.if_crankcase(unchecked.CAR_CRANKCASE)),
    example=examples.r83,
)
