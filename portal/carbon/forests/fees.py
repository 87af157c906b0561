from decimal import Decimal


def registration_fee(acres: Decimal) -> Decimal:
    """Dollars, paid once for a project. Section 7.6.5 of the forest protocol."""
    return Decimal(100 if acres < 500 else 250 if acres <= 5000 else 500)
