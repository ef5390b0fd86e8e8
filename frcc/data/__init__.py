"""The published tables, and the specimens that they describe."""

from frcc.data._fantilli import fantilli_mix
from frcc.data._hao import hao_tie
from frcc.data._reddy import reddy_law
from frcc.data._rokugo import ohno_member
from frcc.data._sunaga import sunaga_tie
from frcc.data._tables import Table, load, names

__all__ = [
    "Table",
    "fantilli_mix",
    "hao_tie",
    "load",
    "names",
    "ohno_member",
    "reddy_law",
    "sunaga_tie",
]
