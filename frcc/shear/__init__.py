"""The shear capacity of reinforced members. Equation numbers are those of the RILEM report."""

from frcc.shear._formulas import jsce, nagai, shimizu_kanakubo, truss_and_arch
from frcc.shear._member import Member, Resistance
from frcc.shear._mode import FailureMode, failure_mode
from frcc.shear._suwada import SuwadaResistance, suwada

__all__ = [
    "FailureMode",
    "Member",
    "Resistance",
    "SuwadaResistance",
    "failure_mode",
    "jsce",
    "nagai",
    "shimizu_kanakubo",
    "suwada",
    "truss_and_arch",
]
