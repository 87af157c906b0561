from collections.abc import Sequence

from markupsafe import Markup

from portal.carbon.entities.baseline import Baseline
from portal.carbon.forests.projection import every_year
from portal.drawing.charts import Line, line_chart
from portal.models.entities import EntityReport


def stocks_chart(accepted: Sequence[EntityReport], baseline: Baseline | None, *, ahead: int | None) -> Markup:
    """Reported stocks against the baseline, which runs to its end or `ahead` years past the last report."""
    reported = {row.year: row.results.tons_c for row in accepted}
    lines = [Line("Reported", reported)] if reported else []
    if baseline:
        points = {point.year: point.tons_c for point in baseline.points}
        if ahead is not None:
            shown = range(min(reported), max(reported) + ahead + 1)
            points = {year: tons for year, tons in every_year(points).items() if year in shown}
        lines.append(Line("Baseline", points, projected_from=min(points)))
    return line_chart("Carbon stocks" + " against the baseline" * bool(baseline), lines, unit="t C")
