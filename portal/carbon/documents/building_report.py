"""A project team's report: from the bill of materials to the credits claimed."""

from collections.abc import Iterator

from portal.carbon.buildings.assessment import METHOD, Assessment, assess
from portal.carbon.buildings.bill import Bill
from portal.carbon.documents import Figures, Working
from portal.carbon.units import rounded

__all__ = ["METHOD", "Inputs", "figures", "recompute", "steps"]

Inputs = Bill


def recompute(bill: Bill) -> Working:
    result = assess(bill)
    return Working(list(steps(bill, result)), figures(result))


def figures(result: Assessment) -> Figures:
    return {
        "Credits for the owner": result.issued,
        "Credits for the buffer pool": result.buffer,
        "Net benefit, tCO2e": rounded(result.net, 2),
        "A, stored in the project, tCO2e": rounded(result.project_embedded, 2),
        "B, emitted for the project, tCO2e": rounded(result.project_embodied, 2),
        "C, stored in the baseline, tCO2e": rounded(result.baseline_embedded, 2),
        "D, emitted for the baseline, tCO2e": rounded(result.baseline_embodied, 2),
    }


def steps(bill: Bill, result: Assessment) -> Iterator[str]:
    yield f"Stages counted: {', '.join(stage.code for stage in result.stages)}."
    for line, one in zip(bill.lines, result.lines, strict=True):
        if one.left_out:
            yield f"{line.label} is left out. {one.left_out}."
            continue
        emitted = " + ".join(f"{rounded(tonnes, 4)} ({stage.code})" for stage, tonnes in one.stages.items())
        stored = f"; stores {rounded(one.stored, 4)} × permanence {one.permanence}" * bool(one.stored)
        yield f"{line.label}, {line.quantity:f} {line.unit}: emits {emitted} tCO2e{stored}."
    if result.baseline_scale != 1:
        yield f"The baseline is scaled by {rounded(result.baseline_scale, 6)} to the project’s floor area."
    yield (
        f"(A − B) − (C − D) = ({result.project_embedded} − {result.project_embodied}) − "
        f"({result.baseline_embedded} − {result.baseline_embodied}) = {result.net} tCO2e."
    )
    yield f"Rounded down: {result.whole} credits. 5%, rounded up, goes to the buffer pool: {result.buffer}."
