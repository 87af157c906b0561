"""An entity's certificate states the figures of its annual report."""

from portal.carbon.documents.entity_report import METHOD, Inputs, recompute

__all__ = ["METHOD", "Inputs", "recompute"]
