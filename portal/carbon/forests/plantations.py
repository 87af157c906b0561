"""Growth and yield of planted pine. The methodology page names each model's source and every assumption.

Age is in years, heights and site index in feet, stocking in trees an acre, basal area in square feet an
acre and carbon in short tons an acre. These equations define signed figures: a change is a new table set.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from math import exp, log, sqrt

from portal.carbon.forests.stands import (
    Density,
    Genetics,
    Management,
    Region,
    Site,
    Species,
    Stand,
    site_limits,
)
from portal.carbon.forests.wood import WOOD_OF

FIRST_AGE = 5
TREES_PLANTED = {Density.LOW: 500, Density.HIGH: 700}
GENETIC_GAIN = {
    (Species.LOBLOLLY, Genetics.FIRST): 1.12,
    (Species.LOBLOLLY, Genetics.SECOND): 1.27,
    (Species.SLASH, Genetics.FIRST): 1.102,
    (Species.SLASH, Genetics.SECOND): 1.204,
}
_BASAL_AREA_THINNED = 1 / 3
_TREES_LEFT = 0.8 * (1 - ((_BASAL_AREA_THINNED - 0.2) / 0.8) ** (1 / 1.2345))
_SAWTIMBER_KEPT = 0.85
_ACRES_PER_HECTARE = 2.471054
_METRIC_BASAL_AREA = 0.229568
_METRES_PER_FOOT = 0.3048


@dataclass(frozen=True)
class Growth:
    age: int
    height: float
    trees: float
    basal_area: float
    pulpwood: float
    sawtimber: float


def site_index_of(stand: Stand) -> int:
    """The middle of a plantation's site class. The open-ended classes are taken to be as wide as the medium."""
    low, medium = site_limits(stand.species, stand.origin)
    return {Site.LOW: low - 5, Site.MEDIUM: low + 5, Site.HIGH: medium + 5}[stand.site]


class _Model(ABC):
    last_age = 35
    merchantable: tuple[float, float, float, float, float]
    # Scale and decay of the response to fertilizer, of height and then of basal area.
    fertilizer = (0.4626, 0.1096), (3.7839, 0.2635)

    def __init__(self, stand: Stand) -> None:
        self.site_index = site_index_of(stand)
        self.carbon_per_cubic_foot = 62.4 * float(WOOD_OF[stand.species].specific_gravity) * 0.5 / 2000

    @abstractmethod
    def height(self, site_index: float, age: int) -> float: ...

    @abstractmethod
    def survivors(self, trees: float, age: int, height: float, thinned: bool) -> float: ...

    @abstractmethod
    def basal_area(self, age: int, trees: float, height: float) -> float: ...

    @abstractmethod
    def carbon(self, age: int, trees: float, height: float, basal_area: float) -> float: ...

    @abstractmethod
    def recovery(self, age: int) -> float:
        """The rate at which a thinned stand's basal area nears an unthinned one's."""

    def share(self, top: float, least_dbh: float, trees: float, mean_dbh: float) -> float:
        m1, m2, m3, m4, m5 = self.merchantable
        return exp(m1 * (top / mean_dbh) ** m2 + m3 * trees**m4 * (least_dbh / mean_dbh) ** m5)


class _Loblolly(_Model):
    """Harrison and Borders 1996."""

    basal: tuple[float, float, float, float, float, float]

    def height(self, site_index: float, age: int) -> float:
        return site_index * ((1 - exp(-0.014452 * age)) / 0.30323) ** 0.8216

    def survivors(self, trees: float, age: int, height: float, thinned: bool) -> float:
        if trees <= 100:
            return trees
        ageing = 0.0003425**2 * self.site_index * ((age + 1) ** 1.97472 - age**1.97472)
        return 100 + ((trees - 100) ** -0.745339 + ageing) ** (-1 / 0.745339)

    def basal_area(self, age: int, trees: float, height: float) -> float:
        b0, b1, b2, b3, b4, b5 = self.basal
        n, h = log(trees), log(height)
        return exp(b0 + b2 * n + b3 * h + (b1 + b4 * n + b5 * h) / age)


class _PiedmontLoblolly(_Loblolly):
    basal = -0.855557, -36.050347, 0.299071, 0.980246, 3.309212, 3.787258
    merchantable = -0.934936, 4.111618, -0.590269, -0.065355, 5.596179

    def carbon(self, age: int, trees: float, height: float, basal_area: float) -> float:
        n, h, b = log(trees), log(height), log(basal_area)
        young = (-7.757842 * n + 7.857337 * h + 4.222016 * b) / age
        return exp(-4.987560 + 0.446433 * h + 1.348843 * b + young) / 2

    def recovery(self, age: int) -> float:
        return 0.076472


class _CoastalLoblolly(_Loblolly):
    basal = 0, -42.689283, 0.367244, 0.659985, 2.012724, 7.703502
    merchantable = -0.963185, 4.054202, -4.540672, -0.406561, 5.962867

    def carbon(self, age: int, trees: float, height: float, basal_area: float) -> float:
        n, h, b = log(trees), log(height), log(basal_area)
        young = (-4.660198 * n + 5.383589 * b) / age
        return exp(-6.332502 + 0.145815 * n + 1.296629 * h + 0.814967 * b + young) / 2

    def recovery(self, age: int) -> float:
        return 0.110521


class _Slash(_Model):
    """Gonzalez-Benecke and others 2010. Other pines use it too, with their lighter wood."""

    merchantable = -0.52, 3.84, -0.69, -0.12, 5.72
    fertilizer = (0.652099, 0.100104), (1.68711, 0.073688)

    def height(self, site_index: float, age: int) -> float:
        return 1.3679 * site_index * (1 - exp(-0.07345 * age)) ** 1.804

    def survivors(self, trees: float, age: int, height: float, thinned: bool) -> float:
        return trees * exp(-(0.0041 + 0.0019 * thinned) * ((age + 1) ** 1.345 - age**1.345))

    def basal_area(self, age: int, trees: float, height: float) -> float:
        return exp(-3.394 - 35.668 / age) * height ** (1.336 + 6.205 / age) * trees ** (0.366 + 3.155 / age)

    def carbon(self, age: int, trees: float, height: float, basal_area: float) -> float:
        volume = 0.699864 * height**0.829137 * trees**-0.10023 * basal_area ** (1.137847 - 0.08739 / age)
        return volume * self.carbon_per_cubic_foot

    def recovery(self, age: int) -> float:
        return 0.093


class _Longleaf(_Model):
    """Gonzalez-Benecke and others 2012, whose equations are metric."""

    last_age = 50
    merchantable = -1.0537628, 4.2527499, -0.6545719, -0.1365633, 9.3108306

    def height(self, site_index: float, age: int) -> float:
        return site_index * ((1 - exp(-0.0369815 * age)) / (1 - exp(-0.0369815 * 25))) ** 1.2928702

    def survivors(self, trees: float, age: int, height: float, thinned: bool) -> float:
        return trees * exp(-0.0015002 * height * _METRES_PER_FOOT * ((age + 1) ** 0.8635401 - age**0.8635401))

    def basal_area(self, age: int, trees: float, height: float) -> float:
        n, y = log(trees * _ACRES_PER_HECTARE), log(height * _METRES_PER_FOOT)
        return exp(-4.6484039 + 0.4452486 * n + 1.6526307 * y) / _METRIC_BASAL_AREA

    def carbon(self, age: int, trees: float, height: float, basal_area: float) -> float:
        n, b = log(trees * _ACRES_PER_HECTARE), log(basal_area * _METRIC_BASAL_AREA)
        s = log(self.height(self.site_index, 50) * _METRES_PER_FOOT)
        volume = 14.2913 * exp(3.0888853 - 0.1943861 * n + (1.2580580 - 3.1281571 / age) * b - 0.098259 * s)
        return volume * self.carbon_per_cubic_foot

    def recovery(self, age: int) -> float:
        return 1.5476196 / (age + 1)

    def share(self, top: float, least_dbh: float, trees: float, mean_dbh: float) -> float:
        return super().share(top, least_dbh, trees * _ACRES_PER_HECTARE, mean_dbh)


def _model_of(stand: Stand) -> _Model:
    if stand.species is Species.LOBLOLLY:
        return _CoastalLoblolly(stand) if stand.region is Region.LOWER else _PiedmontLoblolly(stand)
    return _Longleaf(stand) if stand.species is Species.LONGLEAF else _Slash(stand)


def _response(years: int, scale: float, decay: float) -> float:
    return scale * years * exp(-decay * years)


def _height(model: _Model, age: int, herbicide: bool) -> float:
    untreated = model.height(model.site_index, age)
    if not herbicide:
        return untreated
    # The site index is taken to include the response already, so it is removed before it is added.
    treated = model.height(model.site_index - _response(25, 1.395, 0.0691), age)
    return max(untreated, treated + _response(age, 1.395, 0.0691))


def _products(model: _Model, gain: float, age: int, trees: float, height: float, basal_area: float) -> Growth:
    carbon = gain * model.carbon(age, trees, height, basal_area)
    mean_dbh = sqrt(basal_area / (0.005454154 * trees))
    sawtimber = _SAWTIMBER_KEPT * carbon * model.share(6, 11.5, trees, mean_dbh)
    pulpwood = carbon * model.share(3, 4.5, trees, mean_dbh) - sawtimber
    return Growth(age, height, trees, basal_area, pulpwood, sawtimber)


def grow(stand: Stand) -> Iterator[Growth]:
    """A plantation year by year. In the year of a thinning it is the stand that is left."""
    model = _model_of(stand)
    intensive = stand.management is Management.INTENSIVE
    gain = GENETIC_GAIN.get((stand.species, stand.genetics), 1)
    thinning = stand.thinned_at or model.last_age + 1
    trees, competition = float(TREES_PLANTED[stand.density]), 0.0
    for age in range(1, model.last_age + 1):
        height = _height(model, age, intensive)
        released = intensive * _response(age, 2.134, 0.096)
        unthinned = model.basal_area(age, trees, height) + released
        if age == thinning:
            trees *= _TREES_LEFT
            before, unthinned = unthinned, model.basal_area(age, trees, height) + released
            competition = 1 - (1 - _BASAL_AREA_THINNED) * before / unthinned
        fertilized = intensive * max(age - thinning, 0)
        taller, thicker = (_response(fertilized, *response) for response in model.fertilizer)
        if age >= FIRST_AGE:
            yield _products(model, gain, age, trees, height + taller, (1 - competition) * unthinned + thicker)
        trees = model.survivors(trees, age, height, age >= thinning)
        competition *= exp(-model.recovery(age))
