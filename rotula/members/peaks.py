"""The governing combination and station of each member."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from rotula.checks import Step, Working
from rotula.text import Text
from rotula.units import Floats, Ints, Kind

GRAVITY_PART = Text("from gravity")
LATERAL_PART = Text("from the earthquake and notional loads, with second-order effects")


class Peak(NamedTuple):
    """Each field has one entry a member."""

    gravity: Floats
    lateral: Floats
    capacity: Floats
    case: Ints
    station: Ints

    @property
    def demand(self) -> Floats:
        return (self.gravity + self.lateral).clip(min=0.0)

    def working(self, member: int, symbol: str, kind: Kind) -> Working:
        return (
            Step(f"{symbol}g", self.gravity[member], kind, remark=GRAVITY_PART),
            Step(f"{symbol}e", self.lateral[member], kind, remark=LATERAL_PART),
            Step(f"{symbol}u", self.demand[member], kind, f"max({symbol}g + {symbol}e, 0)"),
        )


def peak(gravity: Floats, lateral: ArrayLike, capacity: ArrayLike) -> Peak:
    """The arguments broadcast to members by combinations by stations. Stations on several axes count as one row."""
    ratio = np.add(gravity, lateral) / np.maximum(capacity, 1e-9)
    worst = ratio.reshape(len(ratio), -1).argmax(axis=1)
    at = (np.arange(len(ratio)), *np.unravel_index(worst, ratio.shape[1:]))
    parts = (np.broadcast_to(np.asarray(part, dtype=float), ratio.shape)[at] for part in (gravity, lateral, capacity))
    gravity, lateral, capacity = parts
    return Peak(gravity, lateral, capacity, *np.divmod(worst, math.prod(ratio.shape[2:])))
