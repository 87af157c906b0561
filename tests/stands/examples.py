"""The stands of the protocol's Appendix C."""

from portal.carbon.forests.stands import stand_of

EXAMPLE_1 = {
    "species": "slash",
    "origin": "planted-oldfield",
    "site": "medium",
    "density": "low",
    "management": "intensive",
    "genetics": "first-generation",
}
SLASH = stand_of(EXAMPLE_1)
OAK_HICKORY = stand_of({"species": "oak-hickory"})
THINNED_LOBLOLLY = stand_of(
    {
        "species": "loblolly",
        "origin": "planted-cutover",
        "site": "low",
        "density": "low",
        "management": "extensive",
        "genetics": "unimproved",
        "region": "upper-coastal-plain",
    },
    thinned_at=15,
)
NATURAL_LOBLOLLY = stand_of({"species": "loblolly", "origin": "natural", "site": "medium", "density": "low"})
