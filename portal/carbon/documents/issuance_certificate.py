"""The credits that a bill of materials earns, and their serial numbers."""

from portal.carbon.buildings.assessment import METHOD, assess
from portal.carbon.buildings.bill import Bill
from portal.carbon.documents import Figures, Working, building_report
from portal.carbon.serials import Run, first_runs

__all__ = ["METHOD", "Inputs", "recompute", "serial_figures"]

Inputs = Bill


def recompute(bill: Bill) -> Working:
    working, result = building_report.recompute(bill), assess(bill)
    owned, withheld = first_runs(result.issued, result.buffer)
    step = f"The owner takes serials {owned}, and the buffer pool {withheld}."
    return Working([*working.steps, step], {**working.results, **serial_figures(owned, withheld)})


def serial_figures(owned: Run, withheld: Run) -> Figures:
    return {"Owner's serials": str(owned), "Buffer pool's serials": str(withheld)}
