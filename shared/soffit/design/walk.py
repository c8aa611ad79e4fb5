"""Every check of a member under one set of demands."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np

from soffit.codes.calculation import Sheet
from soffit.design.bending import Bending
from soffit.design.demands import Demands
from soffit.design.findings import Worst
from soffit.design.frp_ends import FrpEnds
from soffit.design.shear import Shear, wrap_edges
from soffit.design.side import Preload, Side
from soffit.design.structure import SENSES, Extent, Structure
from soffit.design.uplift import check_uplift
from soffit.model.frp import Frp
from soffit.model.wraps import Wrap
from soffit.results import Column
from soffit.statics.stations import stations


def stations_of(demands: Demands, sides: Iterable[Side], others: Iterable[float] = ()) -> Column:
    """The envelope's stations, and both sides of every place where a capacity changes."""
    sides = list(sides)
    edges = [x for side in sides for segment in side.segments for x in segment[:2]]
    at, (start, end) = (
        stations(demands.envelope.at, (*edges, *others), sides[0].structure.length),
        sides[0].within,
    )
    return at[at.searchsorted(start, "right") : at.searchsorted(end)]


def regions(structure: Structure, sense: float) -> list[Extent]:
    """Each span for sagging; for hogging, each support with the half spans beside it."""
    places = [float(support.x) for support in structure.supports]
    inner = places[1:-1] if sense > 0 else [(left + right) / 2 for left, right in pairwise(places)]
    return list(pairwise([0.0, *inner, structure.length]))


def _has_peak(bending: Bending, region: Extent) -> bool:
    """Whether the member bends this way beside a support of the region, or nowhere else."""
    diagram, noise = bending.demands.moments[bending.sense], bending.demands.noise
    places = [each.x for each in bending.side.structure.supports if region[0] <= each.x <= region[1]]
    beside = [diagram.greatest(x - 1, x + 1)[0] for x in places]
    return max(beside, default=0.0) > 1e3 * noise or diagram.greatest(*region)[0] >= diagram.values.max()


class Walk:
    def __init__(
        self,
        structure: Structure,
        demands: Demands,
        frp: Sequence[Frp],
        wraps: Mapping[str, Wrap],
        sheet: Sheet,
        losses: Mapping[int, float] | None = None,
    ) -> None:
        self.structure, self.demands, self.wraps = structure, demands, wraps
        self.sides = {sense: Side(structure, sense, frp, sheet, None, losses) for sense in SENSES}
        self.at = stations_of(demands, self.sides.values(), wrap_edges(structure, wraps))
        self.bending = {sense: Bending(side, demands, self.at) for sense, side in self.sides.items()}
        self.ends = {sense: FrpEnds(side) for sense, side in self.sides.items()}
        for bending in self.bending.values():
            bending.solve(everywhere=True)
        self.shear = Shear(structure, wraps, demands, self.at)

    def check(self, sheet: Sheet) -> None:
        worst = Worst()
        for sense, bending in self.bending.items():
            for region in regions(self.structure, sense):
                rows = bending.rows_within(region)
                used = bending.utilisation[rows]
                # Where the moment only tails off from a neighbour's peak, a check that passes says nothing.
                is_tail = sense < 0 and not _has_peak(bending, region)
                if np.any(used > (1 if is_tail else 0)):
                    bending.check_strength(worst, rows, region)
        self.shear.check(worst)
        for sense, bending in self.bending.items():
            bending.check_sections(worst, bending.groups)
            self.ends[sense].check(worst, self.demands, bending.shifts, by_layer=False)
            self.ends[sense].remark(sheet)
            self._check_layers(worst, self.sides[sense], sheet)
        check_uplift(self.structure, self.demands, worst)
        sheet.checks += worst.findings()
        worst.copy_remarks(sheet)

    def _check_layers(self, worst: Worst, side: Side, sheet: Sheet) -> None:
        """What holds for a layer whatever the load is placed at its middle."""
        own = Sheet()
        side.check_grooves(own, side.check_layers(own, Preload(0.0)))
        middles = {piece.position: (piece.start + piece.end) / 2 for piece in reversed(side.pieces)}
        for finding in own.checks:
            at = middles.get(-1 if finding.layer is None else finding.layer, next(iter(middles.values())))
            worst.add(Sheet([finding]), self.demands, "moment", side.sense, at)
        sheet.warnings |= own.warnings
        sheet.unchecked = own.unchecked | sheet.unchecked
