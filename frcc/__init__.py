"""Mechanics of fiber-reinforced cementitious composites, in N, mm, MPa and rad."""

from frcc import (
    bond,
    bridging,
    cracking,
    data,
    design,
    fe,
    inverse,
    lab,
    multiple_cracking,
    pullout,
    section,
    shear,
    stress_strain,
    uncertainty,
)
from frcc._validate import ValidityWarning
from frcc.beam import Beam
from frcc.hinge import Hinge
from frcc.law import Law
from frcc.materials import Bar, Fiber, Matrix
from frcc.pullout import Pullout
from frcc.section import Section
from frcc.tie import Tie

__version__ = "0.1.0"

__all__ = [
    "Bar",
    "Beam",
    "Fiber",
    "Hinge",
    "Law",
    "Matrix",
    "Pullout",
    "Section",
    "Tie",
    "ValidityWarning",
    "bond",
    "bridging",
    "cracking",
    "data",
    "design",
    "fe",
    "inverse",
    "lab",
    "multiple_cracking",
    "pullout",
    "section",
    "shear",
    "stress_strain",
    "uncertainty",
]
