import re


def identity(name: str) -> str:
    """Plots 7, 07 and 7.0 are one plot, and letter case tells no plots or strata apart."""
    whole = re.fullmatch(r"0*(\d+)(?:[.,]0)?", name)
    return whole[1] if whole else name.casefold()
