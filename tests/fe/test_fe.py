from dataclasses import dataclass, replace

import numpy as np
import pytest
from skfem import MeshQuad

from frcc import Law, Section, ValidityWarning, fe, section, stress_strain

pytestmark = pytest.mark.filterwarnings("error::frcc.ValidityWarning")

LAW = stress_strain.shcc(
    modulus=18e3,
    compressive_strength=40,
    yield_strength=3,
    tensile_strength=4,
    strain_capacity=0.02,
)
SOFTENING = Law([0, 2, 6], [4, 1, 0])
STEEL = stress_strain.steel(yield_strength=500, tensile_strength=600)
MATERIALS = {
    "rotating": fe.RotatingCrack(law=LAW, softening=SOFTENING),
    "fixed": fe.FixedCrack(law=LAW, softening=SOFTENING, sliding_stress=1),
    "Rankine": fe.Rankine(law=LAW, softening=SOFTENING),
}
each_material = pytest.mark.parametrize("material", MATERIALS.values(), ids=MATERIALS)


def pulled(material, mesh=None, bars=()):
    mesh = mesh or fe.grid(x=[0, 50], y=[0, 50], size=50)
    supports = [
        fe.Support(start=(0, 0), end=(0, 50), x=0),
        fe.Support(start=(0, 0), end=(0, 0), y=0),
        fe.Support(start=(50, 0), end=(50, 50), x=1),
    ]
    return fe.Model(mesh=mesh, thickness=20, material=material, supports=supports, bars=bars)


def solve(model, **options):
    return fe.solve(model, progress=False, **options)


def brittle(material, opening=0.3):
    law = Law([-0.003, 0, 1e-4], [-90, 0, 3])
    return replace(material, law=law, softening=Law([0, opening], [3, 0]))


def distorted():
    mesh = fe.grid(x=[0, 50], y=[0, 50], size=12.5)
    points = mesh.p.copy()
    points[:, mesh.interior_nodes()] += np.random.default_rng(0).uniform(-3, 3, (2, 9))
    return MeshQuad(points, mesh.t)


@pytest.mark.parametrize("material", [fe.Elastic(modulus=18e3), *MATERIALS.values()])
def test_the_patch_test(material):
    """Uniform tension and shear on a distorted mesh give Hooke's law in every element."""
    stress = np.array([[1, 0.5], [0.5, 0.3]])
    corners = [(0, 0), (50, 0), (50, 50), (0, 50), (0, 0)]
    normals = [(0, -1), (1, 0), (0, 1), (-1, 0)]
    loads = [
        fe.Load(start=corners[i], end=corners[i + 1], x=(stress @ n)[0], y=(stress @ n)[1])
        for i, n in enumerate(normals)
    ]
    supports = [
        fe.Support(start=(0, 0), end=(0, 0), x=0, y=0),
        fe.Support(start=(50, 0), end=(50, 0), y=0),
    ]
    model = fe.Model(
        mesh=distorted(), thickness=20, material=material, supports=supports, loads=loads
    )
    step = solve(model, displacement=0.001, steps=1, tolerance=1e-10).peak
    unit = step.load / 1000
    assert step.stress / unit == pytest.approx(np.outer([1, 0.3, 0.5], np.ones(16)), abs=1e-6)
    x, y = model.mesh.p
    expected = np.array([0.94 * x + 1.2 * y, 0.1 * y]) * unit / 18e3
    assert step.nodes == pytest.approx(expected, abs=1e-9)


def test_an_inclined_mesh_does_not_lock():
    """A cantilever of long elements has the stiffness of beam theory at any angle."""
    mesh = MeshQuad.init_tensor(np.linspace(0, 1000, 11), np.linspace(0, 100, 5))
    for angle in np.radians([0, 22.5, 45, 90]):
        cos, sin = np.cos(angle), np.sin(angle)
        turn = np.array([[cos, -sin], [sin, cos]])
        top, tip, corner = (tuple(turn @ each) for each in [(0, 100), (1000, 0), (1000, 100)])
        model = fe.Model(
            mesh=MeshQuad(turn @ mesh.p, mesh.t),
            thickness=100,
            material=fe.Elastic(modulus=18e3),
            supports=[fe.Support(start=(0, 0), end=top, x=0, y=0)],
            loads=[fe.Load(start=tip, end=corner, x=sin, y=-cos)],
        )
        load = solve(model, displacement=1, steps=1).peak.load
        assert load == pytest.approx(3 * 18e3 * 100**4 / 12 / 1000**3, rel=0.01)


@each_material
def test_a_distorted_patch_follows_the_law_after_it_cracks(material):
    analysis = solve(pulled(material, distorted()), displacement=0.5, steps=5, tolerance=1e-8)
    assert analysis.peak.stress[0] == pytest.approx(LAW(0.01), rel=1e-4)


@each_material
@pytest.mark.parametrize("end", [0.02, -0.004])
def test_one_element_returns_its_law(material, end):
    analysis = solve(pulled(material), displacement=50 * end, steps=40, tolerance=1e-9)
    assert analysis.load / 1000 == pytest.approx(LAW(analysis.displacement / 50), abs=1e-6)
    contraction = analysis.peak.nodes[1].sum() / 100
    assert contraction == pytest.approx(-0.2 * LAW(end) / 18e3, rel=1e-5)


@each_material
@pytest.mark.parametrize(("end", "peak", "energy"), [(8, 0.02, 7), (-2.5, -0.004, 40)])
def test_softening_spends_the_area_under_its_law(material, end, peak, energy):
    analysis = solve(pulled(material), displacement=[np.sign(end) * 50 * 3 / 18e3, end], steps=100)
    work = np.trapezoid(analysis.load, analysis.displacement) / 1000
    recoil = LAW(peak) ** 2 / 18e3 if isinstance(material, fe.Rankine) else LAW(peak) * peak
    assert work == pytest.approx(50 * (LAW.integral(peak) - recoil / 2) + energy, rel=0.01)
    assert analysis.load[-1] == pytest.approx(0, abs=1)


@each_material
def test_unloading(material):
    """Cracks close toward the origin, and plastic strain stays."""
    analysis = solve(pulled(material), displacement=[0.5, 0.495, 0.6], steps=12, tolerance=1e-9)
    slope = 18e3 if isinstance(material, fe.Rankine) else LAW(0.01) / 0.01
    back = np.nonzero(np.diff(analysis.displacement) < 0)[0][-1] + 1
    assert analysis.load[back] / 1000 == pytest.approx(LAW(0.01) - slope * 1e-4)
    assert analysis.load[-1] / 1000 == pytest.approx(LAW(0.012))


def test_a_fixed_crack_slides_on_its_fibers():
    corners = np.array([[0, 50, 50, 0], [0, 0, 50, 50]], float)[..., None]
    material, memory = MATERIALS["fixed"], fe.Memory.blank(1)
    memory = material.respond(np.array([[0.01], [0], [0]]), memory, corners)[2]
    stress = material.respond(np.array([[0.01], [0], [0.004]]), memory, corners)[0]
    assert stress[2, 0] == pytest.approx(0.004 / (2.4 / 18e3 + 0.01 - LAW(0.01) / 18e3), rel=1e-3)


def test_a_bar_yields_unloads_and_ends_the_analysis_when_it_breaks():
    bar = fe.Rebar(start=(0, 25), end=(50, 25), area=10, law=STEEL)
    model = pulled(fe.Elastic(modulus=1000, poisson=0), bars=[bar])
    analysis = solve(model, displacement=[1, 0.9], steps=10, tolerance=1e-9)
    assert analysis.load[-1] == pytest.approx(18_000 + 10 * (STEEL(0.02) - 400))
    with pytest.warns(ValidityWarning, match="bar failed"):
        broken = solve(model, displacement=4, steps=7)
    assert 2.48 < broken.displacement[-1] <= 2.5


def test_an_frp_bar_goes_slack_and_remembers_nothing():
    """An elastic bar has no stress at no strain, and Hooke's after that."""
    law = stress_strain.frp(modulus=50e3, tensile_strength=800)
    bar = fe.Rebar(start=(0, 25), end=(50, 25), area=100, law=law)
    analysis = solve(
        pulled(fe.Elastic(modulus=18e3), bars=[bar]), displacement=[-0.1, 0.5], steps=5
    )
    stresses = [step.bar_stress[0] for step in analysis.steps]
    assert stresses == pytest.approx(1000 * analysis.displacement.clip(0), abs=1e-3)


@each_material
def test_a_jump_at_the_start_of_a_measured_law_is_not_its_modulus(material):
    """The clean law is the reference."""
    at = np.searchsorted(LAW.x, 1e-6)
    noisy = replace(material, law=Law(np.insert(LAW.x, at, 1e-6), np.insert(LAW.y, at, 0.1)))
    found, clean = (
        solve(pulled(each), displacement=[0.5, 0.495], steps=5).steps[-1]
        for each in (noisy, material)
    )
    assert found.load == pytest.approx(clean.load)
    assert found.nodes == pytest.approx(clean.nodes)


@pytest.mark.parametrize(
    "tension",
    [Law([0, 1e-5, 0.0025, 0.05], [0, 8, 500, 550]), Law([0, 0.001, 0.05], [0, 200, 550])],
    ids=["noisy", "yields early"],
)
def test_a_measured_bar_unloads_with_its_modulus(tension):
    law = stress_strain.joined(tension=tension, compression=tension)
    bar = fe.Rebar(start=(0, 25), end=(50, 25), area=10, law=law)
    model = pulled(fe.Elastic(modulus=18e3), bars=[bar])
    last = solve(model, displacement=[0.5, 0.45], steps=2).steps[-1]
    assert last.bar_stress == pytest.approx(law(0.01) - 200e3 * 0.001)


@each_material
def test_compression_is_not_tensile_softening(material):
    last = solve(pulled(brittle(material)), displacement=-0.05, steps=2).steps[-1]
    assert last.load == pytest.approx(-30_000)
    assert not last.softening.any()


def test_a_plastic_crack_stays_open_when_it_unloads():
    """Its strain is the total less the elastic one, from the softening law."""
    model = pulled(brittle(MATERIALS["Rankine"]))
    analysis = solve(model, displacement=[0.006, 0.002], steps=3)
    opening = (0.006 - 0.005) / (1 - 0.005 / 0.3)
    assert analysis.steps[-1].crack_strain == pytest.approx(opening / 50, rel=1e-3)


@dataclass
class Own:
    modulus: float
    points: int | slice

    def respond(self, strain, memory, corners):
        stress, stiffness, _ = fe.Elastic(modulus=self.modulus).respond(strain, memory, corners)
        return stress, stiffness[..., self.points], memory


def test_a_material_needs_no_hash():
    """Hooke's law."""
    model = pulled(Own(18e3, slice(None)), distorted())
    assert solve(model, displacement=0.01, steps=1).peak.load == pytest.approx(3600)


def test_a_bar_across_the_mesh_has_the_strain_of_its_direction():
    bar = fe.Rebar(start=(3, 5), end=(43, 35), area=1e-6, law=STEEL)
    step = solve(
        pulled(fe.Elastic(modulus=1e4), distorted(), [bar]), displacement=0.05, steps=1
    ).peak
    assert step.bar_stress == pytest.approx(200 * (0.64 - 0.2 * 0.36), rel=0.02)


@each_material
def test_a_bent_beam_agrees_with_its_section(material):
    """The left 400 mm have a constant moment, which an elastic arm brings in."""
    model = fe.Model(
        mesh=fe.grid(x=[0, 100, 700], y=[0, 200], size=[12.5, 50]),
        thickness=100,
        material=lambda x, y: material if x < 300 else fe.Elastic(modulus=18e3),
        supports=[
            fe.Support(start=(0, 0), end=(0, 200), x=0),
            fe.Support(start=(700, 0), end=(700, 0), y=0),
        ],
        loads=[fe.Load(start=(400, 0), end=(400, 200), y=-1)],
        bars=[fe.Rebar(start=(0, 30), end=(700, 30), area=200, law=STEEL)],
    )
    analysis = solve(model, displacement=7, steps=14)
    x, y = model.mesh.p
    bent = [-np.polyfit(y[x == 100], s.nodes[0][x == 100], 1)[0] / 100 for s in analysis.steps[1:]]
    beam = Section(
        parts=[section.Rectangle(width=100, top=0, bottom=200, law=LAW)],
        bars=[section.BarLayer(depth=170, area=200, law=STEEL)],
    )
    assert max(bent) > 1.5 * beam.capacity().yield_curvature
    assert 300 * analysis.load[1:] == pytest.approx(beam.moment(bent), rel=0.03)


@each_material
def test_a_bar_that_cracks_spends_its_fracture_energy_on_any_mesh(material):
    law = Law([-0.002, 0, 1e-4], [-60, 0, 3])
    strong = replace(material, law=law, softening=Law([0, 0.1], [3, 0]))
    weak = replace(material, law=0.9 * law, softening=Law([0, 0.1], [2.7, 0]))
    for size in (25, 10, 5):
        mesh = fe.grid(x=[0, 50], y=[0, 50], size=size)
        model = pulled(lambda x, y, size=size: weak if x < size else strong, mesh)
        analysis = solve(model, displacement=0.105, steps=7)
        assert np.trapezoid(analysis.load, analysis.displacement) == pytest.approx(135, rel=0.02)


@pytest.mark.parametrize(("size", "steps"), [(50, 50), (25, 3), (20, 10)])
def test_a_hardening_strip_spends_the_same_energy_on_any_mesh(size, steps):
    """By hand, the strip hardens to the weak row's strength and unloads, and one crack opens."""
    strong = replace(MATERIALS["rotating"], softening=Law([0, 6], [4, 0]))
    weak = replace(strong, law=0.999 * LAW, softening=0.999 * strong.softening)
    model = pulled(
        lambda x, y: weak if x < size else strong, fe.grid(x=[0, 200], y=[0, 50], size=size)
    )
    grip = fe.Support(start=(200, 0), end=(200, 50), x=1)
    analysis = solve(
        replace(model, supports=[*model.supports[:2], grip]), displacement=7, steps=steps
    )
    work = np.trapezoid(analysis.load, analysis.displacement) / 1000
    assert work == pytest.approx(200 * (LAW.integral(0.02) - 0.04) + 12, rel=0.01)
    assert analysis.steps[-1].softening[0].mean() == pytest.approx(size / 200)


def test_a_uniform_specimen_is_told_to_have_a_weak_spot():
    model = pulled(MATERIALS["rotating"], fe.grid(x=[0, 50], y=[0, 50], size=25))
    with pytest.warns(ValidityWarning, match="weak spot"):
        solve(model, displacement=1.2, steps=4)


def half_beam(material):
    return fe.Model(
        mesh=fe.grid(x=[0, 20, 180, 200], y=[0, 20, 100], size=20),
        thickness=100,
        material=material,
        supports=[
            fe.Support(start=(0, 20), end=(0, 100), x=0),
            fe.Support(start=(200, 0), end=(200, 0), y=0),
        ],
        loads=[fe.Load(start=(0, 100), end=(20, 100), y=-1)],
    )


def test_large_steps_find_the_peak_of_small_ones():
    model = half_beam(brittle(MATERIALS["rotating"]))
    careful = solve(model, displacement=0.24, steps=40)
    assert careful.peak is not careful.steps[-1]
    for displacement, steps in [(1.5, 3), (10, 50)]:
        found = solve(model, displacement=displacement, steps=steps, stop_at=0.7)
        assert found.peak.load == pytest.approx(careful.peak.load, rel=0.01)


def test_a_peak_that_the_smallest_step_misses_is_reported():
    with pytest.warns(ValidityWarning, match="first few steps"):
        solve(pulled(brittle(MATERIALS["rotating"])), displacement=50, steps=1)


def test_crushing_at_a_point_is_reported_and_a_pad_cures_it():
    material = MATERIALS["rotating"]
    block = fe.Model(
        mesh=fe.grid(x=[0, 100], y=[0, 50], size=12.5),
        thickness=20,
        material=material,
        supports=[fe.Support(start=(0, 0), end=(100, 0), x=0, y=0)],
        loads=[fe.Load(start=(50, 50), end=(50, 50), y=-1)],
    )
    held = [block.supports[0], fe.Support(start=(50, 50), end=(50, 50), y=-1)]
    for model in (block, replace(block, supports=held, loads=[])):
        with pytest.warns(ValidityWarning, match=r"point support or load at \(50.0, 50.0\)"):
            bare = solve(model, displacement=0.3, steps=5)
    pad = fe.Elastic(modulus=2e5)
    padded = replace(block, material=lambda x, y: pad if y > 37.5 else material)
    assert solve(padded, displacement=0.3, steps=5).peak.load > 2 * bare.peak.load


def test_the_first_crack_of_a_tie_does_not_stop_the_run():
    """The tie carries the yield force of its bar."""
    bar = fe.Rebar(
        start=(0, 25), end=(50, 25), area=10, law=stress_strain.steel(yield_strength=500)
    )
    model = pulled(brittle(MATERIALS["rotating"], opening=0.05), bars=[bar])
    analysis = solve(model, displacement=0.2, steps=40, stop_at=0.85)
    assert (analysis.load < 0.85 * np.maximum.accumulate(analysis.load)).sum() > 3
    assert analysis.ending == "reached"
    assert analysis.peak.load == pytest.approx(5000)


def test_a_step_that_does_not_converge_is_not_kept():
    mesh = fe.grid(x=[0, 50], y=[0, 50], size=10)
    model = pulled(
        MATERIALS["rotating"], mesh, [fe.Rebar(start=(0, 5), end=(25, 5), area=50, law=STEEL)]
    )
    with pytest.warns(ValidityWarning, match="no convergence"):
        analysis = solve(model, displacement=0.5, steps=5, iterations=2)
    assert analysis.ending == "no convergence"
    assert 0 < analysis.displacement[-1] < 0.5
    careful = solve(model, displacement=analysis.displacement[-1], steps=3)
    assert analysis.load[-1] == pytest.approx(careful.load[-1], rel=1e-3)


def test_a_hard_step_is_cut_and_the_run_stops_when_the_load_has_fallen():
    mesh = fe.grid(x=[0, 50], y=[0, 50], size=10)
    model = pulled(
        MATERIALS["rotating"], mesh, [fe.Rebar(start=(0, 5), end=(25, 5), area=50, law=STEEL)]
    )
    analysis = solve(model, displacement=5, steps=5, iterations=15, stop_at=0.7)
    assert analysis.ending == "load fell"
    assert np.diff(analysis.displacement).min() < 1


BRITTLE = fe.RotatingCrack(law=LAW, softening=Law([0, 0.1], [4, 0]))
MODEL = pulled(MATERIALS["rotating"])


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: solve(pulled(BRITTLE), displacement=2), "snap back"),
        (lambda: fe.RotatingCrack(law=LAW, softening=Law([0, 1], [3, 0])), "last stress of 4"),
        (
            lambda: fe.Rankine(
                law=stress_strain.concrete(compressive_strength=30), softening=SOFTENING
            ),
            "peak in tension",
        ),
        (
            lambda: solve(replace(MODEL, supports=MODEL.supports[::2]), displacement=1),
            "slide or turn",
        ),
        (lambda: replace(MODEL, supports=MODEL.supports[:2]), "either by loads"),
        (lambda: solve(replace(MODEL, material=LAW), displacement=1), "material must be"),
        (
            lambda: solve(
                replace(
                    MODEL, supports=[*MODEL.supports, fe.Support(start=(9, 0), end=(9, 0), y=0)]
                ),
                displacement=1,
            ),
            "no node",
        ),
        (
            lambda: solve(
                replace(MODEL, bars=[fe.Rebar(start=(0, 9), end=(60, 9), area=1, law=STEEL)]),
                displacement=1,
            ),
            "leaves the mesh",
        ),
        (lambda: solve(pulled(Own(18e3, 0)), displacement=1), r"shapes .*\(3, 3, 4\)"),
        (lambda: solve(pulled(fe.Elastic), displacement=1), "material must be"),
        (
            lambda: solve(
                replace(
                    MODEL, supports=[*MODEL.supports, fe.Support(start=(0, 0), end=(50, 0), x=0)]
                ),
                displacement=1,
            ),
            "two supports",
        ),
        (lambda: solve(MODEL, displacement=500), "in mm"),
        (lambda: fe.grid(x=[0, 500], y=[0, 100], size=0.02), "in mm"),
    ],
)
def test_bad_input_is_refused(call, words):
    with pytest.raises(ValueError, match=words):
        call()
