"""A number of credits, counted from their serial numbers."""

from dataclasses import dataclass

from portal.carbon.documents import Figures, Working
from portal.carbon.serials import Run, joined, total

METHOD = "credit-serials/1"


@dataclass(frozen=True)
class Inputs:
    """The project's owner was issued serials 1 to `issued`. Those above are the buffer pool's."""

    issued: int
    runs: tuple[Run, ...]


def recompute(inputs: Inputs) -> Working:
    runs = joined(inputs.runs)
    if runs[-1].last > inputs.issued:
        raise ValueError(f"serial {runs[-1].last} is not among the {inputs.issued} issued to the owner")
    steps = [f"Serials {run}: {run.last} − {run.first} + 1 = {run.quantity}." for run in runs]
    steps.append(
        f"None is counted twice, and all are among the {inputs.issued} issued. One credit is 1 tCO2e."
    )
    return Working(steps, figures_of(total(runs), runs))


def figures_of(quantity: int, runs: list[Run]) -> Figures:
    return {"Credits, tCO2e": quantity, "Serials": ", ".join(map(str, runs))}
