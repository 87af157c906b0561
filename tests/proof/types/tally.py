"""A type of document with arithmetic small enough to do by eye."""

from dataclasses import dataclass
from decimal import Decimal

from portal.carbon.documents import Working

METHOD = "tally-1"


@dataclass(frozen=True)
class Inputs:
    acres: Decimal
    tons_per_acre: Decimal


def recompute(inputs):
    tons = inputs.acres * inputs.tons_per_acre
    return Working([f"{inputs.acres} acres × {inputs.tons_per_acre} = {tons} tons"], {"Stock, tons": tons})
