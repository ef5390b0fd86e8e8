"""The chapter on design codes types their formulas, so as to run on the wheel alone.

The expected values here are those of the fib's structuralcodes.
"""

import ast
import re
from dataclasses import replace
from pathlib import Path

import pytest
from structuralcodes.codes import ec2_2004, mc2010

from tests.ties import make_tie

TEXT = (Path(__file__).parents[1] / "book" / "design" / "codes.md").read_text("utf-8")


def from_chapter(name):
    cell = re.search(rf"^def {name}\(.*?(?=^```)", TEXT, re.M | re.S)[0]
    space = {}
    exec(ast.unparse(ast.parse(cell).body[0]), space)
    return space[name]


@pytest.mark.parametrize("strain", [0.0005, 0.002])
@pytest.mark.parametrize("area", [5000, 20_000])
def test_the_eurocode_s_width(strain, area):
    tie = replace(make_tie(), matrix_area=area)
    ratio, modulus = tie.bar.area / area, tie.bar.modulus
    spacing = ec2_2004.sr_max_close(40, 16, ratio, ec2_2004.k1("bond"), ec2_2004.k2(1))
    difference = ec2_2004.eps_sm_eps_cm(
        strain * modulus, modulus / 15_600, ratio, ec2_2004.kt("short"), 1.56, modulus
    )
    found = from_chapter("eurocode")(tie, strain, 16, 40)
    assert found == pytest.approx(ec2_2004.wk(spacing, difference))


@pytest.mark.parametrize("conditions", ["good", "other"])
def test_the_model_code_s_bond(conditions):
    peak = mc2010.s_1(conditions), mc2010.tau_bmax(conditions, 37.2)
    assert from_chapter("bond_peak")(37.2, conditions) == pytest.approx(peak)
