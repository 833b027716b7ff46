"""The work of a transient run, as the laboratory states it or from its log of speed and torque."""

import math
from itertools import pairwise

from shedcheck.kit import Table, Term, Undecided, _, derive, exhaust, labelled, number, units

CYCLE_SECONDS, _LONGEST_GAP = 1199, 2.25


def _integrated(seconds: list[float], speeds: list[float], torques: list[float]) -> float:
    """In hp·h. While the dynamometer drives the engine, no work counts."""
    rows = zip(seconds, speeds, torques, strict=True)
    powers = [(t, max(0.0, n * torque * math.pi / 30_000)) for t, n, torque in rows if 0 <= t <= CYCLE_SECONDS]
    times = [0, *(t for t, _kilowatts in powers), CYCLE_SECONDS]
    if max(later - earlier for earlier, later in pairwise(times)) > _LONGEST_GAP:
        raise Undecided(_("The log of speed and torque needs a row a second for the cycle's 1199 s."))
    kilojoules = sum((t1 - t0) * (p0 + p1) / 2 for (t0, p0), (t1, p1) in pairwise(powers))
    return units.convert(kilojoules / 3600, "kWh", "hp·h")


def ways(run: exhaust.Bag) -> tuple[Term[float], Term[float]]:
    stated = run.field("work", _("work"), "hp·h", 0.5, 200)
    hint = _("Only if the work is not stated: a row a second, from the start of the cycle.")
    log = Table(f"exhaust.{run.name}.log", labelled(run.label, _("speed and torque")), hint, log=True)
    columns = (
        log.column(number("time", _("Time"), "s", -600, 100_000)),
        log.column(number("speed", _("Engine speed"), "rpm", 0, 10_000)),
        log.column(number("torque", _("Torque"), "N·m", -5000, 20_000)),
    )
    return stated, derive(_integrated, *columns, label=stated.label, unit=stated.unit)
