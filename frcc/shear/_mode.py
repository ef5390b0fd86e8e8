"""Whether a member fails in shear or in flexure."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from frcc import _validate
from frcc.section import Section
from frcc.shear._formulas import nagai
from frcc.shear._member import Member, Resistance


@dataclass(frozen=True, kw_only=True)
class FailureMode:
    """Two shear forces, N, of which the smaller is reached first."""

    #: The shear capacity.
    shear: float
    #: The shear force at which both ends reach their moment capacity.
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
) -> FailureMode:
    """Shear capacity against flexural capacity, the check of the RILEM report's section 2.4.

    A stronger section brings shear failure nearer, so give the ``section`` the strengths that
    its bars and composite may really have, not their lower bounds. One end is bent each way. The
    ``axial_force`` (N) acts on the flexural capacity alone.
    """
    _validate.instance("section", section, Section, "Section(parts=[...], bars=[...])")
    shear = formula(member).capacity
    if not math.isclose(section.depth, member.depth, rel_tol=0.01):
        raise ValueError(
            f"section is {section.depth:g} mm deep and member is {member.depth:g} mm; "
            "they must describe the same beam"
        )
    moments = [each.capacity(axial_force).moment for each in (section, section.upside_down())]
    return FailureMode(shear=shear, flexure=sum(moments) / member.length)
