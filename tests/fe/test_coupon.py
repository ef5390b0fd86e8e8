import numpy as np
import pytest

from frcc import Law, Matrix, fe

MIX = {
    "length": 200,
    "matrix": Matrix(modulus=20_000, tensile_strength=3),
    "bridging": Law([0, 0.1, 5], [0, 5, 0]),
    "transfer_length": 2,
}


def test_a_saturated_coupon_has_the_spacing_of_random_parking():
    """Rényi's constant is 0.7476; on a lattice of ten sites to a car it is 2.9% higher."""
    strong = MIX | {"length": 3000, "strength_scatter": 0.02, "bridging_scatter": 0}
    assert 2 / fe.coupon(**strong).spacing == pytest.approx(0.7476 * 1.029, rel=0.02)


def test_equal_cracks_are_springs_in_series():
    coupon = fe.coupon(**MIX, bridging_scatter=0)
    count = coupon.positions.size
    assert coupon.widths == pytest.approx(0.1)
    assert coupon.strain_capacity == pytest.approx(5 / 20_000 + count * 0.1 / 200)
    assert np.diff(np.sort(coupon.positions)).min() >= 2 - 1e-9
    (drops,) = np.nonzero(np.diff(coupon.stress[: coupon.stress.argmax()]) < 0)
    compliance = 200 / 20_000 + 0.02 * np.arange(count + 1)
    assert coupon.stress[drops + 1] / coupon.stress[drops] == pytest.approx(
        compliance[:-1] / compliance[1:]
    )


@pytest.mark.parametrize("length", [20, 4000])
def test_weak_fibers_give_one_crack(length):
    coupon = fe.coupon(
        **MIX | {"length": length, "bridging": Law([0, 0.1, 5], [0, 1, 0])},
        strength_scatter=0,
        bridging_scatter=0,
    )
    assert coupon.positions.size == 1
    assert coupon.stress.max() == 3
    assert coupon.strain_capacity == pytest.approx(3 / 20_000)
    assert coupon.stress[-1] == 0


def test_the_weakest_crack_sets_the_strength():
    coupon = fe.coupon(**MIX, bridging_scatter=0.1)
    assert coupon.widths.max() == pytest.approx(0.1)
    assert coupon.stress.max() < 5


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"bridging": Law([0, 1], [3, 0])}, "rise from no stress"),
        ({"length": 0.2}, "both in mm"),
        ({"strength_scatter": 15}, "not a percentage"),
    ],
)
def test_bad_input_is_refused(change, words):
    with pytest.raises(ValueError, match=words):
        fe.coupon(**MIX | change)
