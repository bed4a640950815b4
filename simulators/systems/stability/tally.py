"""What many trials of the forecast come to, in words."""

from collections import Counter
from collections.abc import Iterator, Sequence

import numpy as np

from .trial import Finding


def tally(findings: Sequence[Finding]) -> Iterator[str]:
    lost = [each for each in findings if each.loss]
    wrong = sum(bool(each.wrong) for each in lost)
    yield f"She was lost in {len(lost)} of {len(findings)} floods, and wrongly called safe in {wrong}."
    if excused := sum(each.excused for each in lost):
        yield (
            f"In {excused} more she was called safe while the hole that sank her had yet to show on any "
            "sensor."
        )
    for title, some in (("was lost", lost), ("stayed afloat", [each for each in findings if not each.loss])):
        if verdicts := Counter(each.verdict or "no alarm yet" for each in some).most_common():
            yield f"The last verdict where she {title}: {', '.join(f'{word} {n}' for word, n in verdicts)}."
    yield from _errors("final draught", [each.draught_error_m for each in findings], "{:.2f} m")
    yield from _errors("the time until she is lost", [each.time_error for each in lost], "{:.0%}")
    yield from _errors(
        "the time to settle", [each.time_error for each in findings if not each.loss], "{:.0%}"
    )
    if spreads := [each.within_spread for each in findings if each.within_spread is not None]:
        yield f"The true time lay within the given spread in {sum(spreads)} of {len(spreads)}."


def _errors(of_what: str, errors: list[float | None], shape: str) -> Iterator[str]:
    if sizes := [abs(error) for error in errors if error is not None]:
        median, most, worst = (
            shape.format(each).replace("%", " %") for each in np.percentile(sizes, (50, 90, 100))
        )
        yield (
            f"Error in {of_what}, over {len(sizes)}: median {median}, nine in ten within {most}, "
            f"worst {worst}."
        )
