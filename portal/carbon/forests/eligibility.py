"""A first reading of section 3 for a landowner: which kind of project their land could be, and what it lacks."""

from collections.abc import Collection
from dataclasses import dataclass

from portal.carbon.forests.classification import EARLIEST_YEAR
from portal.carbon.forests.stands import Choice, Origin


class PriorUse(Choice):
    FOREST = "forest", "Forest, or open for under ten years"
    FARMED = "farmed", "Farmed for ten years or more"
    OPEN = "open", "Other open land for ten years or more"


class Condition(Choice):
    GEORGIA = "georgia", "The land is in Georgia"
    NATIVE = "native", "The trees are native to Georgia"
    PLAN = "plan", "It has a ten-year forest management plan"
    PRACTICES = "practices", "Work on it follows Georgia's best management practices"


@dataclass(frozen=True)
class Eligibility:
    """`reason` says why the land is, or is not, afforestation."""

    afforestation: bool
    soil: bool
    reason: str
    lacking: tuple[Condition, ...]


def eligibility_of(
    prior_use: PriorUse, origin: Origin | None, established: int, met: Collection[Condition]
) -> Eligibility:
    """`origin` is None where it was not asked."""
    lacking = tuple(condition for condition in Condition if condition not in met)
    if prior_use is PriorUse.FOREST or origin is Origin.CUTOVER:
        return Eligibility(False, False, "The land was forest before.", lacking)
    if origin is Origin.NATURAL:
        return Eligibility(
            False, False, "The trees came up by themselves; afforestation is planted or sown.", lacking
        )
    if established < EARLIEST_YEAR:
        reason = f"The trees date from {established}, and afforestation must have begun in {EARLIEST_YEAR} or later."
        return Eligibility(False, False, reason, lacking)
    farmed = prior_use is PriorUse.FARMED
    land = "farmed land, so its soil carbon counts too" if farmed else "open land"
    return Eligibility(True, farmed, f"This assumes that the trees were planted on {land}.", lacking)
