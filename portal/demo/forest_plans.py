"""What each of the demo's forest projects is. The counties are real; everything else is made up."""

from dataclasses import dataclass
from typing import Literal

from portal.carbon.forests.wood import Route

Stage = Literal["pending", "queued", "sent back", "classified", "registered", "flagged", "withdrawn"]


@dataclass(frozen=True)
class Tract:
    """`stand` gives the stand parameters in order, and `timber` an inventory's pulpwood and sawtimber."""

    counties: dict[str, float]
    stand: str
    age: int
    thinned_at: int | None = None
    timber: tuple[Route, int, int] | None = None


@dataclass(frozen=True)
class Plan:
    """It starts `years_ago`, unless it has a `start_year`. `yours` puts it on the demo logins' start pages."""

    name: str
    owner: str
    years_ago: int
    tracts: tuple[Tract, ...]
    afforestation: bool = False
    stage: Stage = "registered"
    yours: bool = False
    start_year: int | None = None


FIELD_SLASH = "slash planted-oldfield medium low intensive first-generation"
CUTOVER_SLASH = "slash planted-cutover high high intensive second-generation"
FIELD_LOBLOLLY = "loblolly planted-oldfield high low extensive second-generation upper-coastal-plain"
PIEDMONT_LOBLOLLY = "loblolly planted-cutover medium high extensive first-generation upper-coastal-plain"
POOR_LOBLOLLY = "loblolly planted-cutover low low extensive unimproved upper-coastal-plain"
COASTAL_LOBLOLLY = "loblolly planted-cutover high low intensive second-generation lower-coastal-plain"
FIELD_LONGLEAF = "longleaf planted-oldfield medium low extensive unimproved"
NATURAL_LONGLEAF = "longleaf natural medium low"
NATURAL_LOBLOLLY = "loblolly natural high high"
NATURAL_SLASH = "slash natural medium high"
SHORTLEAF = "other-pine natural low low"
UPLAND, BOTTOMLAND, MIXED = "oak-hickory", "oak-gum-cypress", "oak-pine"


def _planted(
    name: str, owner: str, years_ago: int, *tracts: Tract, stage: Stage = "registered", yours: bool = False
) -> Plan:
    return Plan(name, owner, years_ago, tracts, True, stage, yours)


def _managed(
    name: str, owner: str, years_ago: int, *tracts: Tract, stage: Stage = "registered", yours: bool = False
) -> Plan:
    return Plan(name, owner, years_ago, tracts, False, stage, yours)


PLANS = (
    Plan(
        "John's Slash Pines",
        "Landowner John",
        0,
        (Tract({"Coffee": 75}, FIELD_SLASH, 10),),
        True,
        yours=True,
        start_year=2007,
    ),
    Plan(
        "Acme Oak and Loblolly",
        "Acme Timber Company",
        0,
        (Tract({"Terrell": 200}, UPLAND, 50), Tract({"Terrell": 200}, POOR_LOBLOLLY, 20, 15)),
        start_year=2007,
    ),
    _managed(
        "Two Rivers Timberland",
        "Two Rivers Demo Trust",
        4,
        Tract(
            {"Jeff Davis": 310.5, "Appling": 128}, CUTOVER_SLASH, 16, timber=(Route.GREEN_WITH_BARK, 74, 2)
        ),
        Tract({"Jeff Davis": 96}, BOTTOMLAND, 55, timber=(Route.VOLUME, 1150, 1900)),
        yours=True,
    ),
    _planted("O'Neal Homeplace", "O'Neal Family Farm", 12, Tract({"Tift": 142.3}, FIELD_LONGLEAF, 3)),
    _planted("Peña Old Fields", "Peña Brothers Orchards", 9, Tract({"Colquitt": 88}, FIELD_LOBLOLLY, 0)),
    _managed("Whippoorwill Ridge", "Whippoorwill Land Company", 15, Tract({"Rabun": 1240}, UPLAND, 60)),
    _managed(
        "Blackwater Bottoms",
        "Blackwater Hunting Club",
        8,
        Tract({"Wayne": 2650, "Long": 910}, BOTTOMLAND, 40),
    ),
    _managed(
        "Wiregrass Reserve", "Wiregrass Demo Conservancy", 20, Tract({"Baker": 5400}, NATURAL_LONGLEAF, 35)
    ),
    _managed(
        "Red Clay Plantation",
        "Red Clay Timber Partners",
        14,
        Tract({"Wilkes": 615}, PIEDMONT_LOBLOLLY, 8, 17),
    ),
    _planted("Cotton Gin Road", "Gin Road Farms", 18, Tract({"Dooly": 204.6}, FIELD_SLASH, 1)),
    _managed(
        "Gopher Tortoise Sandhills",
        "Sandhills Demo Trust",
        6,
        Tract({"Taylor": 780}, NATURAL_LONGLEAF, 25),
        Tract({"Taylor": 160}, MIXED, 30),
    ),
    _managed("Marsh Hen Flatwoods", "Marsh Hen Timber", 7, Tract({"Camden": 1875}, COASTAL_LOBLOLLY, 9)),
    _managed(
        "Lookout Cove",
        "Lookout Cove Association",
        3,
        Tract({"Walker": 330}, UPLAND, 70, timber=(Route.DRY_WEIGHT, 21, 44)),
    ),
    _planted(
        "Mayhaw Bottom Replanting", "Mayhaw Growers Cooperative", 11, Tract({"Miller": 57.5}, BOTTOMLAND, 2)
    ),
    _managed(
        "Turpentine Still Tract", "Still Branch Holdings", 10, Tract({"Clinch": 3120}, NATURAL_SLASH, 20, 25)
    ),
    _managed("Chestnut Gap Woods", "Chestnut Gap Camp", 22, Tract({"Fannin": 415}, MIXED, 35)),
    _planted(
        "Peanut Row Pines",
        "Peanut Row Farms",
        5,
        Tract({"Early": 120}, FIELD_LOBLOLLY, 6),
        Tract({"Early": 64.2}, FIELD_LONGLEAF, 4),
    ),
    _managed("Granite Shoals", "Granite Shoals Partners", 9, Tract({"Elbert": 268}, NATURAL_LOBLOLLY, 30)),
    _managed(
        "Kaolin Hills",
        "Kaolin Hills Land",
        2,
        Tract({"Washington": 1490}, PIEDMONT_LOBLOLLY, 21, 15, (Route.GREEN_WOOD, 52, 9)),
    ),
    _planted("Sweet Onion Shelterwoods", "Sweet Onion Acres", 16, Tract({"Toombs": 93}, FIELD_SLASH, 2, 14)),
    _managed("Pine Mountain Shortleaf", "Shortleaf Demo Society", 13, Tract({"Harris": 505}, SHORTLEAF, 30)),
    _managed("Ogeechee Oxbow", "Oxbow Fishing Club", 5, Tract({"Jenkins": 720}, BOTTOMLAND, 65)),
    _managed("Schoolhouse Forest", "Demo County School Board", 17, Tract({"Oglethorpe": 46}, MIXED, 45)),
    _planted("Quail Covey Longleaf", "Quail Covey Lodge", 21, Tract({"Thomas": 860}, FIELD_LONGLEAF, 0)),
    _managed("Etowah Bend", "Etowah Bend Estate", 7, Tract({"Bartow": 388}, NATURAL_LOBLOLLY, 20)),
    _managed(
        "Satilla Pinelands",
        "Satilla Fiber Company",
        6,
        Tract({"Brantley": 4200}, CUTOVER_SLASH, 7),
        Tract({"Brantley": 1350}, COASTAL_LOBLOLLY, 12),
        Tract({"Brantley": 600}, BOTTOMLAND, 50),
    ),
    _planted("Dairy Pasture Pines", "Morning Dew Dairy", 8, Tract({"Putnam": 131}, FIELD_LOBLOLLY, 3)),
    _managed(
        "Brier Creek Woods",
        "Brier Creek Heirs",
        4,
        Tract({"Burke": 540}, MIXED, 40, timber=(Route.GREEN_WITH_BARK, 48, 57)),
    ),
    _managed("Tallapoosa Uplands", "Tallapoosa Demo Trust", 11, Tract({"Haralson": 297}, UPLAND, 40)),
    _planted("First Spring Seedlings", "First Spring Farm", 0, Tract({"Sumter": 70}, FIELD_LOBLOLLY, 6)),
    _managed(
        "Fiddler's Branch",
        "Fiddler's Branch Timber",
        9,
        Tract({"Emanuel": 450}, CUTOVER_SLASH, 11),
        stage="flagged",
    ),
    _planted(
        "Pecan Grove Edge",
        "Pecan Grove Partners",
        7,
        Tract({"Dougherty": 110}, FIELD_SLASH, 4),
        stage="classified",
        yours=True,
    ),
    _managed(
        "Laurel Falls", "Laurel Falls Retreat", 2, Tract({"Habersham": 182}, UPLAND, 80), stage="classified"
    ),
    _managed(
        "Canoochee Cruise",
        "Canoochee Timberlands",
        1,
        Tract({"Evans": 660}, COASTAL_LOBLOLLY, 18, timber=(Route.VOLUME, 2900, 350)),
        stage="classified",
    ),
    _planted(
        "Grandfather's Field",
        "Demo Participant",
        10,
        Tract({"Ben Hill": 75}, FIELD_SLASH, 0),
        stage="pending",
        yours=True,
    ),
    _managed(
        "Flint River Inventory",
        "Flint River Demo Trust",
        1,
        Tract({"Macon": 240}, MIXED, 45, timber=(Route.DRY_WEIGHT, 24, 30)),
        stage="pending",
        yours=True,
    ),
    _managed(
        "Mill Pond Tracts",
        "Mill Pond Heirs",
        5,
        Tract({"Jasper": 150}, UPLAND, 50),
        Tract({"Jasper": 84.5}, PIEDMONT_LOBLOLLY, 14),
        stage="queued",
        yours=True,
    ),
    _managed(
        "Sawgrass Corner",
        "Sawgrass Corner Timber",
        3,
        Tract({"Ware": 520}, CUTOVER_SLASH, 12),
        stage="sent back",
        yours=True,
    ),
    _managed(
        "Broad River Bluffs", "Bluffs Demo Company", 6, Tract({"Madison": 205}, MIXED, 55), stage="pending"
    ),
    _managed(
        "Depot Street Woodlot",
        "Depot Street Investors",
        4,
        Tract({"Coweta": 38}, NATURAL_LOBLOLLY, 25),
        stage="withdrawn",
    ),
)
