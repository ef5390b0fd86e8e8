import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import spsolve

from frcc import Beam, Hinge, Law

FIBERS = Law([0, 0.05, 1, 4], [3, 0.8, 1.1, 0.5])
NOTCHED = Beam(width=150, depth=150, span=500, notch=25)


def compliances(beam, **options):
    curve = beam.response(cohesive=FIBERS, modulus=30_000, **options)
    return curve.deflection[1] / curve.load[1], curve.cmod[1] / curve.load[1]


def test_elastic_deflections_of_beam_theory_and_astm_c1609():
    size, stiffness = {"width": 150, "depth": 150, "span": 450}, 30_000 * 150**4 / 12
    assert compliances(Beam(**size)) == pytest.approx((450**3 / (48 * stiffness), 0))
    third = Beam(**size, loading="third-point")
    expected = 23 * 450**3 / (1296 * stiffness) * (1 + 216 * 1.2 / (115 * 9))
    assert compliances(third, shear=True)[0] == pytest.approx(expected)


def test_flexural_stress_is_the_moment_over_the_ligament_s_section_modulus():
    """By hand, 10 kN gives 1.25 kN·m at the center and 0.75 kN·m at the third points."""
    assert NOTCHED.flexural_stress(10_000) == pytest.approx(1.25e6 / (150 * 125**2 / 6))
    third = Beam(width=150, depth=150, span=450, loading="third-point")
    assert third.flexural_stress(10_000) == pytest.approx(0.75e6 / (150**3 / 6))


def finite_elements(beam, notch, rows):
    """Deflection and CMOD for 1 N, from half the beam in square plane-stress elements."""
    size = beam.depth / rows
    columns = round(beam.span / 2 / size)
    elastic = 30_000 / 0.96 * np.array([[1, 0.2, 0], [0.2, 1, 0], [0, 0, 0.4]])
    xi, eta, element = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1]), np.zeros((8, 8))
    for a, b in zip(xi / 3**0.5, eta / 3**0.5, strict=True):
        strain = np.zeros((3, 8))
        strain[0, ::2] = strain[2, 1::2] = xi * (1 + eta * b) / 4
        strain[1, 1::2] = strain[2, ::2] = eta * (1 + xi * a) / 4
        element += beam.width * strain.T @ elastic @ strain
    node = np.arange((columns + 1) * (rows + 1)).reshape(columns + 1, rows + 1)
    corners = np.stack([node[:-1, :-1], node[1:, :-1], node[1:, 1:], node[:-1, 1:]], -1)
    dofs = (2 * corners[..., None] + [0, 1]).reshape(-1, 8)
    entries = np.repeat(dofs, 8, 1).ravel(), np.tile(dofs, 8).ravel()
    matrix = sparse.csr_array((np.tile(element.ravel(), len(dofs)), entries))
    loaded = 2 * node[0 if beam.loading == "center-point" else columns // 3, -1] + 1
    free = np.ones(2 * node.size, bool)
    free[2 * node[0, round(notch / size) :]] = free[2 * node[-1] + 1] = False
    force, moved = 0.5 * (np.arange(free.size) == loaded), np.zeros(free.size)
    moved[free] = spsolve(matrix[free][:, free].tocsc(), -force[free])
    return np.array([-moved[2 * node[0, -1] + 1], 2 * moved[0]])


@pytest.mark.parametrize(
    "beam",
    [
        NOTCHED,
        Beam(width=50, depth=48, span=120, notch=24),
        Beam(width=100, depth=96, span=768, notch=48),
        Beam(width=150, depth=150, span=450, notch=50, loading="third-point"),
    ],
)
def test_the_compliance_of_a_notch_agrees_with_finite_elements(beam):
    coarse, fine = (
        finite_elements(beam, beam.notch, rows) - finite_elements(beam, 0, rows)
        for rows in (24, 48)
    )
    plain = Beam(width=beam.width, depth=beam.depth, span=beam.span, loading=beam.loading)
    added = np.subtract(compliances(beam), compliances(plain))
    # Near a crack's tip the error is proportional to the element's size, so it extrapolates away.
    ratio = added / (2 * fine - coarse)
    if beam.loading == "third-point":
        # A known mismatch: loads half a depth from the notch open it more than pure bending does.
        assert ratio == pytest.approx([0.98, 0.96], abs=0.01)
    else:
        assert ratio == pytest.approx([1, 1], abs=0.03)


@pytest.mark.parametrize("law", [FIBERS, Law([0, 0.002, 1], [3, 1, 1.2])])
def test_the_response_follows_the_hinge_and_reddys_equation_5_9(law):
    beam = Beam(width=100, depth=150, span=600)
    hinge = Hinge(cohesive=law, modulus=30_000, depth=150, width=100, length=75)
    theta = np.geomspace(0.5, 300, 40)
    rotation = theta * hinge.cracking_rotation
    mu = hinge.moment(rotation) / (3 * 100 * 150**2 / 6)
    deflection = (theta + (600 / 225 - 1) * mu) * hinge.cracking_rotation * 300
    curve = beam.response(cohesive=law, modulus=30_000)
    assert curve.load_at(deflection=deflection) == pytest.approx(mu * 7500, rel=1e-3)
    opened = theta > 3
    at_opening = curve.load_at(ctod=hinge.opening(rotation[opened]))
    assert at_opening == pytest.approx(mu[opened] * 7500, rel=1e-3)


def test_a_wide_crack_turns_the_halves_as_rigid_blocks():
    curve = NOTCHED.response(cohesive=FIBERS, modulus=30_000)
    assert curve.deflection[-1] / curve.cmod[-1] == pytest.approx(500 / 600, rel=0.04)
    assert curve.ctod[-1] / curve.cmod[-1] == pytest.approx(125 / 150, rel=0.01)


def test_a_large_brittle_beam_snaps_back_and_its_load_drops_at_once():
    beam = Beam(width=100, depth=600, span=4800)
    curve = beam.response(cohesive=Law([0, 0.05], [3, 0]), modulus=30_000)
    (back,) = np.nonzero(np.diff(curve.deflection) < 0)
    before, after = curve.load_at(deflection=curve.deflection[back[0]] * np.array([0.999, 1.001]))
    assert after < before / 4


def test_nothing_is_read_past_the_end_of_a_response():
    curve = NOTCHED.response(cohesive=FIBERS, modulus=30_000, max_opening=1)
    with pytest.raises(ValueError, match="max_opening"):
        curve.load_at(cmod=2)
    with pytest.raises(ValueError, match="exactly one"):
        curve.load_at(cmod=0.1, deflection=0.1)
