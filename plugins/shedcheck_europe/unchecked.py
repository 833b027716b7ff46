"""The clauses that no rule judges, text by text, each with its reason."""

from collections.abc import Callable, Iterable
from dataclasses import replace

from shedcheck.kit import Clause, Text, Unchecked, _, crankcase
from shedcheck_europe.texts import (
    ANNEX_6,
    ANNEX_7,
    ANNEX_7_APPENDIX,
    EU_WLTP,
    L_AGEING,
    L_CALIBRATION,
    L_CRANKCASE,
    L_HYBRID,
    L_METHODS,
    L_SHED,
    R83,
    R154,
    WLTP,
)

_ADDITIVES = _("Fuel additives and test methods are not checked, and octane numbers are taken as reported.")
_ANALYSER_SET_UP = _(
    "The analyser's tuning, its check gases and the laboratory's look-up table are taken as prescribed."
)
_CHECK_HANDLING = _("Handling steps such as latching the volume and conditioning gas bottles leave no reading.")
_CONDITION = _(
    "The vehicle's condition and preparation, and the canister's use during the run-in, are not in the record."
)
_DRIVING = _("The driven speed and the exhaust results belong to the exhaust test.")
_DYNAMOMETER = _("The dynamometer and its setting belong to the exhaust test.")
_EARLIER_TESTS = _("Whether the test is due, the tests before it and the idle setting are not in the record.")
_FANS = _("The purge fans and the direction of the air are not checked.")
_GASES = _("The purity of the synthetic air and of the analyser's fuel gas is taken as prescribed.")
_GEAR = _("The road load and the gear are set under the exhaust test.")
_HANDLING = _("Handling steps such as capping, connecting and purging leave no reading.")
_HEATING = _("Loading the canister by heating the tank is checked by its breakthrough alone.")
_HYBRID = _("A hybrid's driving mode and state of charge are not in the record.")
_PLACING = _(
    "The placing of probes, sensors and heaters, the choice of ranges and the analyser's own trace are taken as prescribed."
)
_REPAIRS = _(
    "Checks after repairs are not in the record. Instruments other than the analyser are held to their due dates."
)
_SET_UP = _("The set-up of the bag or the leak test leaves no reading.")
_SPACING = _("Even spacing of the calibration gases has no figure to check against.")
_WORST_VEHICLE = _("The choice of the worst vehicle in a family lies outside one test record.")


def _listed(cite: Callable[[str], Clause], *pairs: tuple[str, Text]) -> list[Unchecked]:
    return [Unchecked(cite(numbers), reason) for numbers, reason in pairs]


def if_crankcase(listed: Iterable[Unchecked]) -> list[Unchecked]:
    return [replace(each, applies=crankcase.covered) for each in listed]


CAR_CRANKCASE = _listed(ANNEX_6, ("2.1, 2.2, 3.1", _EARLIER_TESTS), ("3.2", _GEAR), ("6.2, 6.5", _SET_UP))
R83_CALIBRATION = _listed(
    ANNEX_7_APPENDIX,
    ("1.1, 2.2, 2.3", _REPAIRS),
    ("2.1.1, 2.2.2, 2.2.4, 2.2.5, 2.3.1, 2.3.2, 2.3.8", _CHECK_HANDLING),
    ("3.1, 3.2, 3.3, 4.4", _ANALYSER_SET_UP),
    ("4.1", _SPACING),
)
R83_METHOD = [
    *_listed(
        ANNEX_7,
        ("3.1.1, 5.1.1", _CONDITION),
        ("4.1", _DYNAMOMETER),
        ("4.3.1.1, 4.3.1.4, 4.3.2, 4.4, 4.5.1", _PLACING),
        ("4.7", _FANS),
        ("4.8.1", _GASES),
        ("5.1.3", _("The steps of canister ageing are declared as a whole, not checked one by one.")),
        (
            "5.1.5.3",
            _("The hour from filling to the enclosure, and the agreement of several tanks, are not in the record."),
        ),
        (
            "5.1.4, 5.1.5.1, 5.1.5.5, 5.1.5.7, 5.1.6.1, 5.1.6.2, 5.1.6.4, 5.1.6.5, 5.1.7.1, 5.5.1, 5.5.3, 5.6.1, 5.7.2",
            _HANDLING,
        ),
        ("5.4", _DRIVING),
        ("7", _("Production checks are not part of this test.")),
    ),
    *R83_CALIBRATION,
    Unchecked(R83("Annex 10"), _ADDITIVES),
]

WLTP_METHOD = _listed(
    WLTP,
    (
        "2.2, 5.1.3.2, 5.1.3.3, 5.2.6, 5.2.7, 5.2.8, 8",
        _("Further canisters, notices to the authority and the contents of reports are not checked."),
    ),
    ("3", _CONDITION),
    ("4.1", _DYNAMOMETER),
    ("4.6", _FANS),
    ("4.7", _GASES),
    (
        "5.1.1, 5.1.2",
        _("Holds, ramps, the cycle's length and the canister's mounting during ageing are taken as prescribed."),
    ),
    (
        "5.1.3.1.1, 5.1.3.1.4",
        _(
            "The fuel and breakthrough during ageing, and the gas and rate of the working capacity test, are taken as prescribed."
        ),
    ),
    ("5.2.1, 5.2.2, 5.2.4", _("The rig's mounting, refills, soaks and diurnals are taken as reported.")),
    ("6.1, 6.5.1, 6.5.4, 6.5.9.2", _HANDLING),
    ("6.2, 6.3, 6.5.3, 6.5.6", _DRIVING),
    ("6.5.1", _ADDITIVES),
    ("6.5.5.1, 6.6.1.9.1", _HYBRID),
    (
        "6.6.1.5, 6.6.1.6, 6.6.1.7.2, 6.6.1.8.1, 6.6.1.8.2, 6.6.1.12",
        _("Canister swaps and proof of tightness are not checked, and the overflow is taken as reported."),
    ),
    ("6.6.1.5.1", _("The maximum purge volume is taken from the record, because its formula could not be confirmed.")),
    ("6.7.1.1, 6.7.2.1.1, 6.7.2.1.2", _("The two runs of the stand-alone route are not checked apart.")),
)
UNDER_2017_1151 = [
    Unchecked(
        EU_WLTP("Annex VI, 5.1, 5.3.1, 5.3.3, 5.3.4, 5.4, 5.6"),
        _("Design, lubricants, defeat devices and system security are matters for the approval."),
    ),
    Unchecked(EU_WLTP("Annex VI, 5.2, 5.5"), _WORST_VEHICLE),
    *_listed(WLTP, ("4.2, 4.3, 4.4, 4.9", _PLACING), ("6.5.5.2", _HEATING), ("6.5.7", _HANDLING)),
    *R83_CALIBRATION,
]
UNDER_R154 = [
    Unchecked(R154("6.6.3"), _WORST_VEHICLE),
    *_listed(
        WLTP,
        ("4.2.3.2, 4.2.3.3", _REPAIRS),
        ("4.2.3.1.1, 4.2.3.2.2, 4.2.3.2.4, 4.2.3.2.5, 4.2.3.3.1, 4.2.3.3.2, 4.2.3.3.8", _CHECK_HANDLING),
        ("4.3.1.1, 4.3.1.4, 4.3.2, 4.4.1", _PLACING),
        ("4.3.3.1, 4.3.3.2, 4.3.3.2.4", _ANALYSER_SET_UP),
        ("4.3.3.2.1", _SPACING),
        ("4.4.2, 4.9, 6.5.5.3", _HEATING),
        ("6.5.5.2, 6.5.5.4.1, 6.5.5.4.2, 6.5.5.4.4, 6.5.5.4.5, 6.5.7.1, 6.5.7.3, 6.6.1.9", _HANDLING),
    ),
]

MOTORCYCLE_CRANKCASE = _listed(
    L_CRANKCASE,
    ("2.1, 2.2, 2.5, 3, 4.1.1", _EARLIER_TESTS),
    ("4.1.2", _GEAR),
    ("4.1.4.3, 4.1.7", _("Each pressure is taken as the mean that the laboratory worked out.")),
    ("4.2.1.2, 4.2.2.1, 4.2.2.2, 4.2.3.2, 4.2.3.4, 4.2.3.5", _SET_UP),
)
MOTORCYCLE_METHOD = [
    *_listed(
        L_SHED,
        ("1.1", _("Whether the vehicle's category must take this test at all is not checked.")),
        ("3.2", _CONDITION),
        ("4.1", _DYNAMOMETER),
        ("4.3.1.1, 4.3.1.4, 4.3.2, 4.5.1, 4.6.2", _PLACING),
        (
            "4.4.3",
            _(
                "Another heating slope rests on data sent to the technical service, so only the standard slopes are checked."
            ),
        ),
        ("4.6.1, 5.1.1, 5.3.1.1, 5.3.1.4, 5.3.1.9, 5.3.3.1, 5.3.3.3", _HANDLING),
        ("4.7.1", _GASES),
        ("4.9, 5.4", _("What the authority designates or approves lies outside the record.")),
        ("5.2.2, 5.3.2", _DRIVING),
    ),
    Unchecked(L_HYBRID("2.1.2.2, 2.1.3"), _HYBRID),
    *_listed(
        L_AGEING,
        ("1, 2, 4", _("The canister's choice, marking and fitting, and the report on its ageing, are not checked.")),
        (
            "2.1.1, 2.1.2, 2.1.3",
            _("Mixture, loading rate, dwell and purge rate during ageing are taken as prescribed."),
        ),
    ),
    *_listed(
        L_CALIBRATION,
        ("1.1, 2.2", _REPAIRS),
        ("2.2.1, 2.2.2, 2.2.5, 2.3.1, 2.3.4, 2.3.6", _CHECK_HANDLING),
        ("3.1, 3.2, 3.3, 4.4", _ANALYSER_SET_UP),
        ("4.1", _SPACING),
    ),
    Unchecked(L_METHODS("Annex II, App. 2"), _ADDITIVES),
    Unchecked(L_METHODS("Annex V, App. 1, App. 2"), _("The permeation tests are separate tests.")),
]
