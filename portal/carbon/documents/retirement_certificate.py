"""Retired credits are counted from their serial numbers, as held ones are."""

from portal.carbon.documents.holding_certificate import METHOD, Inputs, recompute

__all__ = ["METHOD", "Inputs", "recompute"]
