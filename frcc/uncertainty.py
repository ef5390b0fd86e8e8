"""How scatter in a tie's inputs carries into its crack width."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields
from functools import cached_property
from statistics import NormalDist
from types import MappingProxyType

import numpy as np
from numpy.typing import NDArray

from frcc import _scatter, _tie_curve, _validate
from frcc._arrays import Floats
from frcc.law import Law, _check_resistance
from frcc.tie import Tie

__all__ = ["Widths", "crack_width"]

# A bridging law is built once for each of these equally likely orientations, not for each tie.
_LEVELS = np.array([NormalDist().inv_cdf((level + 0.5) / 51) for level in range(51)])
# In a cohesive law, the fibers have taken over from the matrix at this opening (mm).
_TAKEOVER = 0.05
# Ties with a cohesive law each need a column of a table, so they are solved this many at a time.
_BATCH = 4096
# At exactly its cracking strain, a tie with a cohesive law could also have a width of zero.
_JUST_CRACKED = 1e-12


@dataclass(frozen=True, kw_only=True, eq=False)
class Widths:
    """The largest crack width of each of many ties, drawn at random. Print it for a summary."""

    #: One for each tie, mm. Zero for a tie that has not cracked.
    width: Floats
    #: For each scattered input, the factor on its mean in each tie.
    factors: Mapping[str, Floats]
    #: The width with every input at its mean, mm.
    nominal: float
    _solve: Callable[[Mapping[str, Floats]], Floats] = field(repr=False)

    def percentile(self, percent: float = 95) -> float:
        """The width (mm) that this percentage of the ties stays within."""
        if not 1 <= _validate.number("percent", percent, "percent") <= 100:
            raise ValueError(f"percent must be from 1 to 100, as in 95; got {percent:g}")
        return _percentile(self.width, percent)

    @cached_property
    def alone(self) -> Mapping[str, float]:
        """The 95th percentile (mm) if only one input scattered, for each, the largest first."""
        widths = {name: _percentile(self._solve({name: f}), 95) for name, f in self.factors.items()}
        return MappingProxyType(dict(sorted(widths.items(), key=lambda item: -item[1])))

    @property
    def most_important(self) -> str | None:
        """The input whose scatter alone gives the largest 95th percentile; None if none cracks."""
        return next((name for name, width in self.alone.items() if width > 0), None)

    def __str__(self) -> str:
        each = ", ".join(f"{name} {width:.3f}" for name, width in self.alone.items())
        return (
            f"{self.nominal:.3f} mm with mean inputs; "
            f"95% of ties within {self.percentile():.3f} mm. "
            f"From each scatter alone: {each} mm."
        )


def crack_width(
    tie: Tie,
    *,
    strain: float,
    bond_scatter: float = 0,
    strength_scatter: float = 0,
    bridging_scatter: float = 0,
    orientation_scatter: float = 0,
    bridging_at: Callable[[float], Law] | None = None,
    orientation: float = 1,
    samples: int = 100_000,
    seed: int = 0,
    restrained: bool = False,
) -> Widths:
    """Solve the tie equation for many ties whose inputs scatter about those of this one.

    Each scatter is a coefficient of variation, from one tie to the next. The inputs are
    lognormal and independent.

    Parameters
    ----------
    tie
        With mean values.
    strain
        Of the bare bar.
    bond_scatter, strength_scatter, bridging_scatter
        Of the stresses of the bond law, of the cracking strength, and of the stresses of the
        bridging law. A cohesive law, which starts at the cracking strength, has two parts. The
        fibers' part rises in a line to the law's stress at 0.05 mm, and is the whole law from
        there on. The rest is the matrix's, and scatters with the strength. Any other law that
        would start above its tie's strength is scaled down to it.
    orientation_scatter
        Of the orientation intensity, which takes 51 equally likely values.
    bridging_at
        Needed with it: the bridging law for an intensity, such as
        ``lambda k: bridging.pva(volume_fraction=0.02, orientation=k)``.
    orientation
        The mean intensity, at which ``bridging_at`` must give the tie's own law.
    samples, seed
        How many ties, and which. The same seed gives the same ties.
    restrained
        Take each tie at its own first crack if the strain is lower, since restrained shrinkage
        can crack a tie that the load does not. Otherwise such a tie has a width of zero.
    """
    _validate.instance("tie", tie, Tie, 'data.sunaga_tie("PVA2-A")')
    nominal = tie.crack_width(_validate.number("strain", strain, "a fraction"))
    if restrained and strain < tie.cracking_strain:
        nominal = tie.crack_width(tie.cracking_strain)
    scatters = {
        "bond": bond_scatter,
        "strength": strength_scatter,
        "bridging": bridging_scatter,
        "orientation": orientation_scatter,
    }
    active = [name for name, value in scatters.items() if _scatter.check(f"{name}_scatter", value)]
    if not active:
        raise ValueError("give at least one scatter above zero, such as strength_scatter=0.15")
    count = _validate.count("samples", samples)
    # A stream for each input, so that adding one scatter does not redraw the others.
    streams = dict(zip(scatters, np.random.default_rng(seed).spawn(4), strict=True))
    factors = {
        name: _scatter.factors(scatters[name], streams[name].standard_normal(count))
        for name in active
        if name != "orientation"
    }
    laws, level = [tie._bridging], np.zeros(count, np.intp)
    if orientation_scatter:
        levels = _scatter.factors(orientation_scatter, _LEVELS)
        laws += _laws_at(tie, bridging_at, orientation, levels)
        level = streams["orientation"].integers(levels.size, size=count)
        factors["orientation"] = levels[level]
        level += 1
    cohesive = np.isclose(laws[0].y[0], tie.matrix.tensile_strength, rtol=1e-6)
    table = (_CohesiveTable if cohesive else _tie_curve.LawTable).of(tie.bond, laws)

    def solve(used: Mapping[str, Floats]) -> Floats:
        ones = np.ones(count)
        strength = tie.matrix.tensile_strength * used.get("strength", ones)
        excess = strain - tie._compliance * strength
        return table.widths(
            law=level * ("orientation" in used),
            scale=used.get("bridging", ones),
            strength=strength,
            excess=excess.clip(min=_JUST_CRACKED) if restrained else excess,
            a=used.get("bond", ones) * tie.bar.perimeter / tie.matrix_area,
            b=tie._compliance / 2,
        )

    widths = solve(factors)
    tie._check_laws(_percentile(widths, 95))
    return Widths(width=widths, factors=MappingProxyType(factors), nominal=nominal, _solve=solve)


@dataclass(frozen=True)
class _CohesiveTable:
    """A LawTable whose ``scale`` acts on the fibers alone; the matrix follows the strength."""

    fibers: _tie_curve.LawTable
    #: For a strength of 1 MPa.
    matrix: _tie_curve.LawTable

    @classmethod
    def of(cls, bond: Law, laws: list[Law]) -> "_CohesiveTable":
        fibers, matrix = [], []
        for law in laws:
            x = np.union1d(law.x, _TAKEOVER)
            whole = np.asarray(law(x))
            part = np.where(x < _TAKEOVER, np.minimum(law(_TAKEOVER) * x / _TAKEOVER, whole), whole)
            fibers.append(Law(x, part))
            matrix.append(Law(x, (whole - part) / laws[0].y[0]))
        return cls(_tie_curve.LawTable.of(bond, fibers), _tie_curve.LawTable.of(bond, matrix))

    def widths(
        self,
        *,
        law: NDArray[np.intp],
        scale: Floats,
        strength: Floats,
        excess: Floats,
        a: Floats,
        b: float,
    ) -> Floats:
        widths = np.empty(law.size)
        for first in range(0, law.size, _BATCH):
            ties = slice(first, first + _BATCH)
            j = law[ties]
            own = {each.name: getattr(self.fibers, each.name)[:, j] for each in fields(self.fibers)}
            for name in ("stress", "slope"):
                own[name] *= scale[ties]
                own[name] += strength[ties] * getattr(self.matrix, name)[:, j]
            widths[ties] = _tie_curve.LawTable(**own).widths(
                law=np.arange(j.size),
                scale=np.ones(j.size),
                strength=strength[ties],
                excess=excess[ties],
                a=a[ties],
                b=b,
            )
        return widths


def _laws_at(
    tie: Tie, bridging_at: Callable[[float], Law] | None, mean: float, levels: Floats
) -> list[Law]:
    if not callable(bridging_at) or isinstance(bridging_at, Law):
        raise ValueError(
            "orientation_scatter needs bridging_at, a function from intensity to bridging law"
        )
    central = bridging_at(_validate.positive("orientation", mean, "an intensity"))
    _check_resistance("the result of bridging_at", central, "bridging.pva(volume_fraction=0.02)")
    points = np.union1d(central.x, tie._bridging.x)
    if not np.allclose(central(points), tie._bridging(points), rtol=1e-6):
        raise ValueError(
            f"bridging_at({mean:g}) must be the tie's own bridging law, {tie.bridging}, but is "
            f"{central}; check the volume fraction, any scale, and the mean orientation"
        )
    with warnings.catch_warnings(record=True, action="always") as caught:
        laws = [bridging_at(float(mean * level)) for level in levels]
    if caught:
        _validate.warn(f"for {len(caught)} of {levels.size} orientations: {caught[0].message}")
    return laws


def _percentile(widths: Floats, percent: float) -> float:
    # An order statistic, since interpolating between two infinite widths would give NaN.
    return float(np.percentile(widths, percent, method="higher"))
