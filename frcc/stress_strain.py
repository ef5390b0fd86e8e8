"""Named laws of stress against strain, for sections and finite element models.

Tension is positive, so a whole law runs from crushing at its first point to rupture at its last.
Every argument is a magnitude, and no safety factor is applied.
"""

import numpy as np

from frcc import _validate
from frcc._arrays import Floats
from frcc.law import Law

__all__ = ["concrete", "fafitis_shah", "frp", "joined", "shcc", "steel"]

# Chords of a parabola in this many pieces hold 99.9% of its area.
_PIECES = 16
_STEEL_MODULUS = 200_000


def shcc(
    *,
    modulus: float,
    compressive_strength: float,
    yield_strength: float,
    strain_capacity: float,
    tensile_strength: float | None = None,
    peak_strain: float = 0.004,
    crushing_strain: float | None = None,
) -> Law:
    """The design law of a strain-hardening composite, after the RILEM report's section 2.1.1.

    Tension is elastic up to the yield strength, and then level. The report's own curve for
    compression was not available, so :func:`fafitis_shah` stands in for it.

    Parameters
    ----------
    modulus
        :math:`E_c`, MPa.
    compressive_strength
        :math:`f_c`, MPa.
    yield_strength
        :math:`f_{ty}`, the lowest tensile stress after the first crack, MPa.
    strain_capacity
        :math:`\\varepsilon_{tu}`, the tensile strain at which one crack starts to open for good.
    tensile_strength
        MPa. With it the stress rises in a line to this value at the strain capacity.
    peak_strain
        :math:`\\varepsilon_0`, at the compressive strength. The default is the report's example.
    crushing_strain
        Where a level top ends. Without it, the law ends at its peak.
    """
    tension = _level_tension(modulus, yield_strength, strain_capacity)
    if tensile_strength is not None:
        top = _validate.stress("tensile_strength", tensile_strength, low=0.05, high=50)
        tension = Law(tension.x, [0, yield_strength, top])
    rising = fafitis_shah(
        modulus=modulus, compressive_strength=compressive_strength, peak_strain=peak_strain
    )
    return joined(tension=tension, compression=_level_to(rising, crushing_strain))


def fafitis_shah(*, modulus: float, compressive_strength: float, peak_strain: float) -> Law:
    """Compression up to its peak, :math:`f_c\\,[1 - (1 - \\varepsilon/\\varepsilon_0)^A]`.

    These are the RILEM report's Eqs. 2.31 and 2.32, with :math:`A = E_c \\varepsilon_0 / f_c`.
    The curve is drawn in 16 chords. Strains and stresses are negative, and there is no tension.
    """
    strength = _validate.stress("compressive_strength", compressive_strength, low=1, high=400)
    peak = _strain("peak_strain", peak_strain)
    exponent = _exponent(modulus, strength, peak)
    # Closer near the origin, so that the first chord has the modulus.
    share = np.linspace(1, 0, _PIECES + 1) ** 1.5
    return _compression(share * peak, strength * (1 - (1 - share) ** exponent))


def concrete(
    *, compressive_strength: float, peak_strain: float = 0.002, crushing_strain: float = 0.0035
) -> Law:
    """A parabola up to the ``compressive_strength`` (MPa), a level top, and no tension.

    The default strains are the usual ones up to 50 MPa. For the JSCE's design curve, give 0.85
    times the design strength.
    """
    strength = _validate.stress("compressive_strength", compressive_strength, low=1, high=400)
    peak = _strain("peak_strain", peak_strain)
    if strength > 50 and crushing_strain == 0.0035:
        _validate.warn(
            f"concrete of {strength:g} MPa crushes before the default strain of 0.0035; "
            "give its own crushing_strain"
        )
    share = np.linspace(1, 0, _PIECES + 1)
    parabola = _compression(share * peak, strength * share * (2 - share))
    return _level_to(parabola, crushing_strain)


def steel(
    *,
    yield_strength: float,
    modulus: float = _STEEL_MODULUS,
    ultimate_strain: float = 0.05,
    tensile_strength: float | None = None,
) -> Law:
    """Elastic, then level or rising to the ``tensile_strength`` (MPa) at the ``ultimate_strain``.

    Compression is the same. Buckling is not considered.
    """
    strength = _validate.stress("yield_strength", yield_strength, low=10, high=10_000)
    top = strength
    if tensile_strength is not None:
        top = _validate.stress("tensile_strength", tensile_strength, low=10, high=10_000)
    elastic = strength / _validate.modulus("modulus", modulus)
    if not elastic < _validate.number("ultimate_strain", ultimate_strain, "a fraction") <= 0.4:
        raise ValueError(
            f"ultimate_strain must be a fraction between the yield strain of {elastic:.3g} "
            f"and 0.4, got {ultimate_strain:g}; 5% is 0.05"
        )
    if top < strength:
        raise ValueError(
            f"yield_strength ({strength:g} MPa) must not exceed tensile_strength ({top:g} MPa)"
        )
    return Law(
        [-ultimate_strain, -elastic, 0, elastic, ultimate_strain],
        [-top, -strength, 0, strength, top],
    )


def frp(*, modulus: float, tensile_strength: float) -> Law:
    """Elastic up to rupture. In compression the bar is taken to carry nothing."""
    strength = _validate.stress("tensile_strength", tensile_strength, low=10, high=10_000)
    rupture = strength / _validate.modulus("modulus", modulus)
    return Law([-rupture, 0, rupture], [0, 0, strength])


def joined(*, tension: Law, compression: Law) -> Law:
    """One law from a tension test and a compression test.

    The compression may be given in magnitudes, or with its signs. Both are made to pass through
    the origin. Two copies of a bar's tension curve make its whole law.
    """
    _validate.instance("tension", tension, Law, "Law([0, 0.0002, 0.02], [0, 3, 4])")
    _validate.instance("compression", compression, Law, "Law([0, 0.004], [0, 40])")
    if compression.x[-1] <= 0:
        compression = Law(-compression.x[::-1], -compression.y[::-1])
    sides = []
    for name, law in (("compression", compression), ("tension", tension)):
        beyond = law.x > 0
        if law.x[0] < 0 or law.y[beyond].min() < 0:
            raise ValueError(
                f"{name} must have strains and stresses of one sign, got {law!r}; "
                "leave out the points on the other side of zero"
            )
        if law.x[0] == 0 and abs(law.y[0]) > 0.05 * law.y.max():
            raise ValueError(
                f"{name} must start from no stress, got {law.y[0]:g} MPa; "
                "it must be a law of strain, not of crack opening"
            )
        sides.append((law.x[beyond], law.y[beyond]))
    (shortening, pressure), (stretch, stress) = sides
    return Law(np.r_[-shortening[::-1], 0, stretch], np.r_[-pressure[::-1], 0, stress])


def _strain(name: str, value: float) -> float:
    return float(_validate.strain(_validate.positive(name, value, "a fraction"), name))


def _exponent(modulus: float, strength: float, peak_strain: float) -> float:
    """Fafitis and Shah's A, the initial modulus over the secant to the peak."""
    exponent = _validate.modulus("modulus", modulus) * peak_strain / strength
    if exponent < 1:
        raise ValueError(
            f"peak_strain of {peak_strain:g} is too small: a modulus of {modulus:g} MPa needs a "
            f"strain of {strength / modulus:.3g} or more to reach {strength:.3g} MPa"
        )
    return exponent


def _compression(strains: Floats, stresses: Floats) -> Law:
    # Subtracted from zero, so that the origin is not printed as -0.
    return Law(0 - strains, 0 - stresses)


def _level_to(rising: Law, crushing_strain: float | None) -> Law:
    if crushing_strain is None or _strain("crushing_strain", crushing_strain) == -rising.x[0]:
        return rising
    if crushing_strain < -rising.x[0]:
        raise ValueError(
            f"crushing_strain ({crushing_strain:g}) must not be below "
            f"peak_strain ({-rising.x[0]:g})"
        )
    return Law(np.r_[-crushing_strain, rising.x], np.r_[rising.y[0], rising.y])


def _level_tension(modulus: float, yield_strength: float, strain_capacity: float) -> Law:
    strength = _validate.stress("yield_strength", yield_strength, low=0.05, high=50)
    elastic = strength / _validate.modulus("modulus", modulus)
    capacity = _validate.number("strain_capacity", strain_capacity, "a fraction")
    if _validate.strain(capacity, "strain_capacity") <= elastic:
        raise ValueError(
            f"strain_capacity of {capacity:g} is not above the elastic strain of {elastic:.3g}, "
            "so the material cannot be counted on to harden"
        )
    return Law([0, elastic, capacity], [0, strength, strength])


def _check(name: str, law: Law, example: str) -> None:
    """Refuse what cannot be stress against strain."""
    _validate.instance(name, law, Law, example)
    noise = 0.02 * np.abs(law.y).max()
    if not law.x[0] <= 0 <= law.x[-1] or abs(law(0)) > noise:
        raise ValueError(
            f"{name} must be stress against strain and pass through the origin, got {law!r}; "
            f"use {example}, or stress_strain.joined for measured curves"
        )
    if (law.y * np.sign(law.x) < -noise).any():
        raise ValueError(
            f"{name} must have the stress and the strain of one sign, with tension positive; "
            f"got {law!r}"
        )
    if _modulus(law) < 1000 or np.abs(law.x).max() > 1:
        raise ValueError(
            f"{name} has a modulus of {_modulus(law):.3g} MPa and strains up to "
            f"{np.abs(law.x).max():g}; give stresses in MPa and strains as fractions, not percent"
        )
    if _modulus(law) > 1e7:
        raise ValueError(
            f"{name} has a modulus of {_modulus(law):.3g} MPa; give stresses in MPa, not Pa or psi"
        )


def _modulus(law: Law) -> float:
    """The steeper of the two sides' chords from 20% to 50% of their strength.

    A chord, unlike a secant or a first slope, is not upset by a preload or a slack start.
    """
    slopes = [0.0]
    for strain, stress in ((law.x, law.y), (-law.x[::-1], -law.y[::-1])):
        ahead = strain > 0
        strain, stress = np.r_[0, strain[ahead]], np.maximum.accumulate(np.r_[0, stress[ahead]])
        if stress[-1] > 0.02 * np.abs(law.y).max():
            low, high = (_first_reached(share * stress[-1], strain, stress) for share in (0.2, 0.5))
            slopes.append(0.3 * stress[-1] / (high - low))
    return max(slopes)


def _first_reached(stress: float, strains: Floats, highest: Floats) -> float:
    piece = slice(after := int(np.searchsorted(highest, stress)) - 1, after + 2)
    return float(np.interp(stress, highest[piece], strains[piece]))


def _cracking_strain(law: Law) -> float:
    """The last strain in tension at which the law is nearly as stiff as at its best."""
    tension = (law.x > 0) & (law.y > 0.2 * law.y.max())
    secants = law.y[tension] / law.x[tension]
    return float(law.x[tension][np.nonzero(secants >= 0.9 * secants.max())[0][-1]])


def _last_hardening_strain(law: Law) -> float:
    """Where the tension softens for good. The tooth of a first crack does not count."""
    cracking = _cracking_strain(law)
    later = law.x > 5 * cracking
    if not later.any() or (top := law.y[later].max()) < 0.8 * law(cracking):
        return cracking
    return float(law.x[later & (law.y >= 0.95 * top)][-1])


def _yield_strain(law: Law) -> float | None:
    """The first corner in tension after which a bar has under a quarter of its stiffness."""
    x, y = law.x, law.y
    onward = law(1.2 * x)
    softer = onward - y < 0.2 * x * _modulus(law) / 4
    # A brittle bar's drop is no yield: the stress has to last.
    lasts = (onward > 0.8 * y) & (1.2 * x <= x[-1])
    (corners,) = np.nonzero((x > 0) & (y > 0.3 * y.max()) & softer & lasts)
    return float(x[corners[0]]) if corners.size else None
