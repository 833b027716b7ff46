"""The paragraphs on the evaporative test that no rule judges, each with its reason."""

from shedcheck.kit import Unchecked, _
from shedcheck_united_states.texts import CFR

UNCHECKED = (
    Unchecked(
        CFR("86.132-96, 86.134-96"),
        _("Preconditioning, canister loading and the running loss test are declared as a whole, not checked."),
    ),
    Unchecked(
        CFR(
            "86.107-96(a)(2), 86.107-96(d), 86.107-96(h)(2), 86.107-96(i), 86.117-96(a)(1)(iii), 86.117-96(a)(9)(ii), "
            "86.117-96(c)(2), 86.117-96(e), 86.130-96(b), 86.143-96(b)(2), 86.143-96(d)(1)(ii)"
        ),
        _("The equipment and results of the running loss and spitback tests are not in the record."),
    ),
    Unchecked(
        CFR(
            "86.107-96(b), 86.107-96(c)(2), 86.117-96(d)(1), 86.130-96(a)(2), 86.133-96(i)(2), (6), 86.133-96(l), "
            "86.133-96(m)(2), 86.138-96(b)(2)(iii), 86.138-96(b)(2)(v)(B), 86.138-96(h), 86.138-96(j)(2), "
            "86.143-96(b)(1)(i), 86.143-96(c)"
        ),
        _("Methanol, and ethanol that is measured separately, are not worked out: enter the hydrocarbon equivalent."),
    ),
    Unchecked(
        CFR("86.107-96(a)(1), 86.107-96(c)(1), 86.107-96(f), 86.107-98(e)(1)"),
        _(
            "The placing of probes, sensors and heaters, the choice of ranges and the analyser's own trace are taken as prescribed."
        ),
    ),
    Unchecked(
        CFR("86.107-96(b)(1), 86.116-94(c)(1), 86.121-90"),
        _("The analyser's drift, repeatability and calibration are not checked."),
    ),
    Unchecked(
        CFR(
            "86.117-96(a)(1)(ii), 86.117-96(a)(3), (4), (5), 86.117-96(c)(1)(i), (ii), (iii), (v), (x), 86.130-96(d), "
            "86.133-96(i)(3), 86.133-96(n), 86.138-96(b)(2)(vi), (ix)"
        ),
        _("Handling steps such as latching the volume and conditioning gas bottles leave no reading."),
    ),
    Unchecked(
        CFR("86.117-96(a), 86.117-96(c)(1)(ix)"),
        _("Checks after repairs, and other techniques that the authority accepts, are not in the record."),
    ),
    Unchecked(
        CFR("86.117-96(c)(3), 86.130-96(f), 86.138-96(b)(1)"),
        _("A record holds one run in one enclosure. Repeats, and a hot soak in another enclosure, are not judged."),
    ),
    Unchecked(
        CFR("86.143-96(b)(1)(ii)"),
        _("A measured vehicle volume needs the authority's prior approval, which is not in the record."),
    ),
    Unchecked(CFR("86.113-04(a)(2)"), _("California's test fuels are not judged.")),
    Unchecked(
        CFR("86.1813-17"), _("Fleet averages, and which fuel a model year may use, lie outside one test record.")
    ),
)
