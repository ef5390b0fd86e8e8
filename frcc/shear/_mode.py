"""Whether a member fails in shear or in flexure."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean
from typing import Literal

from frcc import _validate
from frcc.section import Section
from frcc.shear._formulas import nagai
from frcc.shear._member import Member, Resistance


@dataclass(frozen=True, kw_only=True)
class FailureMode:
    """Two shear forces, N, of which the smaller is reached first."""

    #: The shear capacity.
    shear: float
    #: The shear force at which the moment capacity is reached.
    flexure: float

    @property
    def ratio(self) -> float:
        """Shear capacity over flexural capacity. A ductile member has it well above 1."""
        return self.shear / self.flexure

    @property
    def mode(self) -> str:
        """``"flexure"`` or ``"shear"``."""
        return "flexure" if self.ratio > 1 else "shear"

    def __str__(self) -> str:
        return (
            f"{self.mode} first: {self.shear / 1000:.0f} kN in shear over "
            f"{self.flexure / 1000:.0f} kN in flexure is {self.ratio:.2f}"
        )


def failure_mode(
    member: Member,
    *,
    section: Section,
    formula: Callable[[Member], Resistance] = nagai,
    axial_force: float = 0,
    bending: Literal["double", "single"] = "double",
) -> FailureMode:
    """Shear capacity against flexural capacity, the check of the RILEM report's section 2.4.

    Parameters
    ----------
    member, formula
        The beam or column, and the function that gives its shear capacity.
    section
        A stronger one brings shear failure nearer, so give it the strengths that its bars and
        composite may really have. Its highest moment counts, even after the matrix has ruptured.
    axial_force
        N. It acts on the flexural capacity alone.
    bending
        ``"double"`` bends one end each way. ``"single"`` is for a cantilever or the shear span of
        a simple beam, whose bottom is in tension; the member's length is then twice that span.
    """
    _validate.instance("section", section, Section, "Section(parts=[...], bars=[...])")
    shear = formula(member).capacity
    if not math.isclose(section.depth, member.depth, rel_tol=0.01):
        raise ValueError(
            f"section is {section.depth:g} mm deep and member is {member.depth:g} mm; "
            "they must describe the same beam"
        )
    _validate.choice("bending", bending, ("double", "single"))
    free = section._cracking_freely()
    ends = [free] if bending == "single" else [free, free.upside_down()]
    capacities = [each._capacity(axial_force) for each in ends]
    flexure = 2 * fmean(each.moment for each in capacities) / member.length
    if shear > flexure and any(each.yield_curvature is None for each in capacities):
        _validate.warn("flexure comes first, but no bar yields, so the failure is not ductile")
    return FailureMode(shear=shear, flexure=flexure)
