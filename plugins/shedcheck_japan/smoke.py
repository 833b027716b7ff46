"""The survey, 一、4、(2) and (3): smoke on filter paper, at full load and in free acceleration."""

from shedcheck.kit import (
    Procedure,
    Table,
    Unchecked,
    _,
    constant,
    count,
    declaration,
    declared,
    exhaust,
    exhaust_checks,
    gather,
    general,
    identified,
    instruments,
    mean_of,
    nominal,
    number,
    qualified,
    within,
)
from shedcheck_japan import common, examples
from shedcheck_japan.common import SURVEY
from shedcheck_japan.terms import smoke as terms

_SAMPLING = [
    within(terms.sample_volume, "330 ± 15 mL", SURVEY(f"{terms.FULL_LOAD}、③")),
    declared.analysers(SURVEY(f"{terms.FULL_LOAD}、③")),
    identified(*general.NAMES, general.tested_on),
    *instruments.dated(terms.meter),
]
_STROKE = Unchecked(SURVEY(f"{terms.FULL_LOAD}、③、a"), _("The pump's stroke is printed as 1.0 to 2.0 with no unit."))

FULL_LOAD = Procedure(
    id="jp-diesel-smoke-full-load",
    title=_("Japan, historical: diesel smoke at full load"),
    subject="diesel, full-load smoke",
    identity=(*general.VEHICLE, general.tested_on),
    fields=(*common.FORM, *common.form_fields("compression"), general.room_humidity, terms.speeds, terms.output),
    results=terms.results,
    rules=[
        *(
            each
            for result in terms.results
            for each in exhaust.judged_result(
                result.name, result, "≤ 50 %", SURVEY("一、表1、註1"), SURVEY("一、(6)"), terms.METER
            )
        ),
        within(terms.off_speed, "± 50 rpm", SURVEY(f"{terms.FULL_LOAD}、②"), "smoke.speeds"),
        declared.engine(SURVEY(f"{terms.FULL_LOAD}、①")),
        declaration(
            "full_load",
            _("The engine ran steadily at full load, and no air diluted the samples"),
            SURVEY(f"{terms.FULL_LOAD}、②"),
        ),
        exhaust_checks.barometer(),
        exhaust_checks.ROOM_TEMPERATURE,
        terms.responds(terms.full_load),
        terms.repeats(*(terms.full_load[row : row + 2] for row in (0, 2, 4))),
        *instruments.dated(instruments.barometer),
        *_SAMPLING,
        *common.FUEL,
    ],
    exhibits=(
        terms.plot(
            terms.steady.label,
            qualified(terms.speeds.label, "rpm"),
            gather(terms.speeds.at(row) for row in (0, 2, 4)),
            [*terms.results],
        ),
    ),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(_STROKE,),
    wording=common.WORDING,
    example=examples.full_load,
)

_free = Table("smoke.samples", _("Free accelerations"), _("One row for each of the three."))
_accelerations = terms.samples(_free, 3)
_mean = mean_of(
    "smoke", _("Smoke in free acceleration"), "%", {f"S{n}": sample for n, sample in enumerate(_accelerations, 1)}
)

FREE_ACCELERATION = Procedure(
    id="jp-diesel-smoke-free-acceleration",
    title=_("Japan, historical: diesel smoke in free acceleration"),
    subject="diesel, free-acceleration smoke",
    identity=(*general.VEHICLE, general.tested_on),
    fields=common.FORM,
    results=(_mean,),
    rules=[
        *exhaust.judged_result("smoke", _mean, "≤ 50 %", SURVEY("一、3; 表1、註1"), SURVEY(terms.FREE), terms.METER),
        within(count("smoke.clearing_runs", _("Accelerations before the test"), 0, 50), "2 to 3", SURVEY(terms.FREE)),
        within(
            number("smoke.idle_time", _("Idling before the first sample"), "s", 0, 600), "5 to 6 s", SURVEY(terms.FREE)
        ),
        nominal(
            number("smoke.sampling_time", _("Sampling time in each acceleration"), "s", 0, 600), 4, SURVEY(terms.FREE)
        ),
        nominal(number("smoke.interval", _("From one acceleration to the next"), "s", 0, 600), 15, SURVEY(terms.FREE)),
        declaration(
            "free_acceleration",
            _("Each acceleration reached the engine's highest no-load speed, and was sampled"),
            SURVEY(terms.FREE),
        ),
        terms.responds(_accelerations),
        terms.repeats(_accelerations),
        *_SAMPLING,
    ],
    exhibits=(terms.plot(_free.label, _("Acceleration"), constant([1.0, 2.0, 3.0]), _accelerations),),
    remarks=(exhaust.HISTORICAL,),
    unchecked=(_STROKE,),
    wording=common.WORDING,
    example=examples.free_acceleration,
)
