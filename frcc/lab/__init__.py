"""From a testing machine's file to laws and standard values."""

from frcc.lab import dic
from frcc.lab._clean import Curve
from frcc.lab._pullout import BondCurve, bond_curve, trilinear_bond
from frcc.lab._read import read, read_specimens
from frcc.lab._record import Channel, Column, Record
from frcc.lab._reduce import curve, reduce
from frcc.lab._result import Reduction
from frcc.lab._series import ModelCodeClass, Statistics, model_code_class, series, statistics
from frcc.lab._tension import CrackWidths, shcc_crack_widths, shcc_design_law

__all__ = [
    "BondCurve",
    "Channel",
    "Column",
    "CrackWidths",
    "Curve",
    "ModelCodeClass",
    "Record",
    "Reduction",
    "Statistics",
    "bond_curve",
    "curve",
    "dic",
    "model_code_class",
    "read",
    "read_specimens",
    "reduce",
    "series",
    "shcc_crack_widths",
    "shcc_design_law",
    "statistics",
    "trilinear_bond",
]
