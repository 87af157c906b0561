"""The mean of sample plots and how far it can be trusted. No finite-population correction is made."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.units import ZERO, rounded
from portal.errors import InputError


@dataclass(frozen=True)
class Stratum:
    """One value a plot, with a zero for each empty plot. Areas may be in any one unit."""

    values: tuple[Decimal, ...]
    area: Decimal = Decimal(1)
    name: str = ""


@dataclass(frozen=True)
class Estimate:
    mean: Decimal
    standard_error: Decimal
    plots: int
    strata: int = 1

    @property
    def degrees_of_freedom(self) -> int:
        return self.plots - self.strata

    def half_width(self, confidence_percent: Decimal) -> Decimal:
        return student_t(confidence_percent, self.degrees_of_freedom) * self.standard_error

    def error_percent(self, confidence_percent: Decimal) -> Decimal:
        """The half-width of the Student-t interval, in hundredths of the mean."""
        return 100 * self.half_width(confidence_percent) / self.mean if self.mean else ZERO

    def plots_needed(self, confidence_percent: Decimal, error_percent: Decimal) -> int:
        """The fewest plots in all that would reach this error, if new ones vary and are spread as these."""

        def enough(plots: int) -> bool:
            error = self.standard_error * (Decimal(self.plots) / plots).sqrt()
            return (
                Estimate(self.mean, error, plots, self.strata).error_percent(confidence_percent)
                <= error_percent
            )

        too_few, plenty = 2 * self.strata - 1, self.plots
        while not enough(plenty):
            too_few, plenty = plenty, plenty * 2
        while plenty - too_few > 1:
            middle = (too_few + plenty) // 2
            too_few, plenty = (too_few, middle) if enough(middle) else (middle, plenty)
        return plenty


def student_t(confidence_percent: Decimal, degrees_of_freedom: int) -> Decimal:
    """Two-sided. Nine decimals, so that every machine gets the same figure."""
    from scipy.special import stdtrit

    return rounded(float(stdtrit(degrees_of_freedom, float((100 + confidence_percent) / 200))), 9)


def estimate(values: Sequence[Decimal]) -> Estimate:
    """A simple random sample."""
    return stratified([Stratum(tuple(values))])


def stratified(strata: Sequence[Stratum]) -> Estimate:
    """Mean = Σ W·mean and SE² = Σ W²·s²/n, where W is a stratum's share of the area."""
    area = sum(stratum.area for stratum in strata)
    if not area:
        raise InputError("The strata need an area above zero.")
    mean = variance = ZERO
    for stratum in strata:
        plots = len(stratum.values)
        if plots < 2:
            where = f"Stratum “{stratum.name}”" if stratum.name else "The sample"
            raise InputError(
                f"{where} has {'one plot' if plots else 'no plots'}. A sampling error needs at least two."
            )
        share, own_mean = stratum.area / area, sum(stratum.values, ZERO) / plots
        mean += share * own_mean
        variance += share**2 * sum((value - own_mean) ** 2 for value in stratum.values) / (plots - 1) / plots
    return Estimate(mean, variance.sqrt(), sum(len(stratum.values) for stratum in strata), len(strata))
