"""What is expected of a hull between her measurements. `benchmarks/taped.py --calibrate` sets these."""

from dataclasses import dataclass


@dataclass(frozen=True)
class CurveRule:
    """How a section is curved between its points; see `SectionCurve.asked`."""

    gain: float = 1.4  # what a bulge gains over the harmonic mean of `asked`, where its ends are unlike
    spacing: float = 0.98  # 0: a long interval bulges by its own length; 1: by its short neighbour's
    keel: float = 0.29  # what the keel asks of the first interval, as a share of what its other end does
    deck: float = 0.42  # likewise the deck edge
    skeg: float = 0.5  # the share of a dip in the after keel, between two sections, that is a skeg's


@dataclass(frozen=True)
class Spread:
    """Standard errors of what was not measured."""

    roundness: float = 0.42  # of all the bulges together, as a share of them
    bulge: float = 0.29  # of one, as a share of the greater that its ends ask
    change: float = 0.14  # of a section midway between two, as a share of their difference
    form: float = 0.07  # and besides, as a share of its size times the gap over L
    profile: float = 1.4  # of the keel and the deck, as a share of what `fairing.bulges` allows
    beyond: float = 0.56  # of their rise past the last measurement, as a share of it


CURVE, SPREAD = CurveRule(), Spread()
