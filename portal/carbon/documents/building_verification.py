"""A building's verification report rests on the same arithmetic as its project team's report."""

from portal.carbon.documents.building_report import METHOD, Inputs, recompute

__all__ = ["METHOD", "Inputs", "recompute"]
