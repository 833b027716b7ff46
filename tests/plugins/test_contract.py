"""The contract that every procedure keeps."""

import pytest

from shedcheck.testing import check_procedure
from support import EVERY_PROCEDURE, VALIDATOR, example

# What an example may lose and still conform: identification, accuracies that only feed the uncertainty budget, and
# evidence that its regulation does not ask for. Losing anything else must end the verdict.
ALWAYS_OPTIONAL = "report.purpose report.synthetic instruments.analyser.accuracy enclosure.volume_accuracy"
CAR = "enclosure.id instruments.pressure.accuracy declarations.crankcase"
MOTORCYCLE = "enclosure.id declarations.valves_aged declarations.discharged"
ALONE = "report.number report.laboratory report.regulation"
ENCLOSURE = (
    f"{ALONE} calibration.method declarations.enclosure instruments.pressure.accuracy instruments.balance.accuracy"
)
OPTIONAL = {
    "tw-car-2008": "enclosure.id crankcase.conditions",
    "tw-car-2012": CAR,
    "tw-car-2019": f"{CAR} vehicle.market_date vehicle.annual_units",
    "tw-motorcycle-trap": "instruments.balance.accuracy diurnal.started_at diurnal.ended_at hot_soak.started_at hot_soak.ended_at",
    "tw-motorcycle-shed": "enclosure.id instruments.pressure.accuracy hot_soak.sealed_at",
    "tw-motorcycle-2017": f"{MOTORCYCLE} vehicle.market_date",
    **dict.fromkeys(("eu-car-r83", "eu-car-wltp"), f"{CAR} declarations.loaded_outside declarations.selected"),
    "eu-motorcycle": f"{MOTORCYCLE} declarations.crankcase",
    "cn-component": "sample.received_on instruments.pressure.accuracy hot_soak.sealed_at",
    "cn-car-6": "hot_soak.sealed_at enclosure.id instruments.pressure.accuracy "
    + " ".join(
        f"fuel.limits.{name}.{end}"
        for name, ends in example("cn-car-6")["fuel"]["limits"].items()
        if len(ends) == 2
        for end in ends
    ),
    "us-car-evap": CAR,
    **dict.fromkeys(("tw-fuel", "eu-fuel", "us-fuel"), f"{ALONE} fuel.batch"),
    **{id: ENCLOSURE for id in EVERY_PROCEDURE if id.endswith("enclosure")},
    "eec-diesel-r24": "declared.corrected",
    "jp-diesel-6mode": "conditions.pressure",
    "jp-diesel-10mode": "exhaust.bag.co2_background",
    "jp-diesel-smoke-full-load": "instruments.smoke_meter.accuracy",
    "jp-diesel-smoke-free-acceleration": "instruments.smoke_meter.accuracy",
    "us-diesel-ftp": " ".join(
        f"exhaust.{bag}.{gas}"
        for bag in ("cold", "stabilised", "hot")
        for gas in ("co2_background", "ch4", "ch4_background")
    ),
}


@pytest.mark.parametrize("procedure", EVERY_PROCEDURE)
def test_contract(procedure):
    optional = f"{ALWAYS_OPTIONAL} {OPTIONAL.get(procedure, '')}".split()
    assert check_procedure(VALIDATOR, procedure, optional=optional) is None
