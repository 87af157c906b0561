"""A forest entity's verification report rests on the same arithmetic as its annual report."""

from portal.carbon.documents.entity_report import METHOD, Inputs, recompute

__all__ = ["METHOD", "Inputs", "recompute"]
