"""Who tested what: the report and vehicle sections."""

from collections.abc import Mapping

from shedcheck.model.fields import Field, choice, count, day, flag, number, text
from shedcheck.model.messages import Text, _

report_number = text("report.number", _("Report number"), aliases=("Report No.", "试验编号", "測試編號"))
laboratory = text("report.laboratory", _("Laboratory"), aliases=("Lab", "检测机构", "檢測機構", "測試單位"))
applicant = text("report.applicant", _("Applicant"), aliases=("Client", "Customer", "委托单位", "委託單位"))
operator = text("report.operator", _("Tested by"), aliases=("Operator",))
purpose_stated = choice(
    "report.purpose",
    _("Purpose of the test"),
    {
        "type_approval": _("Type approval"),
        "audit": _("New-vehicle audit"),
        "recall": _("Recall investigation"),
        "quality_control": _("Quality control"),
        "production": _("Conformity of production"),
        "in_service": _("In-service conformity"),
    },
    _("Left empty, it is type approval."),
)
purpose = purpose_stated.otherwise("type_approval")
for_type_approval = purpose.equals("type_approval")
remarks = text("report.remarks", _("Remarks"))
synthetic = flag("report.synthetic", _("Synthetic data"), _("Yes only for made-up data. The report then says so."))
time_zone = text(
    "report.time_zone", _("Time zone"), _("Such as +08:00. Needed only if some times carry a zone and others do not.")
)

accreditation = text("report.accreditation", _("Accreditation"))

issued_on = day("report.issued_on", _("Date of the laboratory's report"))

make = text("vehicle.make", _("Make of the vehicle"))
manufacturer = text("vehicle.manufacturer", _("Manufacturer of the vehicle"))
tank_capacity = number("vehicle.tank_capacity", _("Nominal capacity of the fuel tank"), "L", 0.5, 2000)
model = text("vehicle.model", _("Vehicle model"), aliases=("車型", "车型"))
vin = text("vehicle.vin", _("Vehicle identification number"), aliases=("VIN",))
family = text("vehicle.family", _("Engine or evaporative family"))
market_date = day(
    "vehicle.market_date", _("Market date"), _("For an import, the day it was shipped; otherwise the day it was built.")
)
fuel_kind_stated = choice(
    "vehicle.fuel_kind",
    _("Kind of fuel"),
    {
        "petrol": _("Petrol"),
        "lpg": _("Liquefied petroleum gas"),
        "cng": _("Compressed natural gas"),
        "alternative": _("Other alternative fuel"),
        "mixed": _("Mixed fuels"),
    },
    _("Left empty, it is petrol. A petrol hybrid counts as petrol."),
)
fuel_kind = fuel_kind_stated.otherwise("petrol")
annual_units = count("vehicle.annual_units", _("Units built or imported in a year"), 1, 10_000_000)
run_in = number("vehicle.run_in", _("Run-in distance"), "km", 0, 1_000_000, aliases=("Odometer",))
reference_mass = number("vehicle.reference_mass", _("Reference mass"), "kg", 50, 50_000)
test_mass = number("vehicle.test_mass", _("Test mass"), "kg", 50, 50_000)
engine_capacity = number("vehicle.engine_capacity", _("Engine capacity"), "cm³", 20, 100_000)
top_speed = number("vehicle.top_speed", _("Top speed"), "km/h", 6, 450)
inertia = number("dynamometer.inertia", _("Equivalent inertia"), "kg", 50, 50_000)
tyre_pressure = number("dynamometer.tyre_pressure", _("Tyre pressure used"), "kPa", 80, 1200)
rated_tyre_pressure = number("vehicle.tyre_pressure", _("Maker's tyre pressure"), "kPa", 80, 1200)

model_year = count("vehicle.model_year", _("Model year"), 1950, 2100)
rated_speed = number("vehicle.rated_speed", _("Engine speed at maximum power"), "rpm", 500, 20_000)
tested_on = day("report.tested_on", _("Test date"))
room_temperature = number("conditions.temperature", _("Room temperature"), "°C", -10, 60)
room_pressure = number("conditions.pressure", _("Room barometric pressure"), "kPa", 60, 110)
room_humidity = number("conditions.humidity", _("Relative humidity"), "%", 1, 100)
high_altitude = flag("conditions.high_altitude", _("High-altitude test"), _("Left empty, it is no.")).otherwise(False)


def stage(choices: Mapping[str, Text], hint: Text = "") -> Field[str]:
    return choice("vehicle.stage", _("Emission stage"), choices, hint)


NAMES = (report_number, laboratory, applicant, model)
VEHICLE_EXTRAS = (market_date, fuel_kind_stated, annual_units, test_mass, make, manufacturer, tank_capacity, issued_on)
REPORT = (report_number, laboratory, applicant, purpose_stated)
VEHICLE = (*REPORT, model, vin, family)
EXTRAS = (operator, remarks, synthetic, time_zone, accreditation)
