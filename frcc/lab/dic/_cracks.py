"""Cracks as the places where the displacement jumps."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from frcc import _validate
from frcc._arrays import Floats, Values, like_input
from frcc.lab.dic._field import Field

# Reddy's rule, in standard deviations of the background strain.
_THRESHOLD = 3
# Noise passes that rule on one interval in 700, so a crack must also reach this somewhere.
_CERTAIN = 5
# Three of these are the cracking strain of a matrix; less is no crack, however clean the field.
_LEAST_NOISE = 5e-5


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Crack:
    """One crack, where it crosses each line of the grid. Lengths are in the field's unit."""

    #: Where it crosses, to within the field's subset.
    x: Floats
    #: Likewise.
    y: Floats
    #: The jump in displacement there, square to the crack's mean direction.
    opening: Floats
    _levels: Floats

    def depth(self, root: float) -> float:
        """From ``root`` to the farthest line on which the crack stands out: Reddy's rule.

        ``root`` is the ``y`` of the notch's tip or of the cracked face, or its ``x`` if the cracks
        were found along ``y``. The crack is taken to grow from the end at which it is wider.
        """
        start = _validate.number("root", root, "the unit of the field")
        grows_up = np.polyfit(self._levels, self.opening, 1)[0] < 0 if self.x.size > 1 else True
        low, high = self._levels[[0, -1]]
        if not low < start < high:
            return float(max(high - start, start - low))
        return float(high - start if grows_up else start - low)

    def opening_at(self, level: ArrayLike) -> Values:
        """The opening at a ``y`` between the crack's ends, or an ``x`` if found along ``y``."""
        wanted = _validate.finite("level", level, "the unit of the field")
        if (wanted < self._levels[0]).any() or (wanted > self._levels[-1]).any():
            raise ValueError(
                f"level must lie between the crack's ends, {self._levels[0]:.4g} and "
                f"{self._levels[-1]:.4g}; got {wanted}"
            )
        return like_input(np.interp(wanted, self._levels, self.opening))

    def __repr__(self) -> str:
        return (
            f"<Crack from ({self.x[0]:.4g}, {self.y[0]:.4g}) to ({self.x[-1]:.4g}, "
            f"{self.y[-1]:.4g}), up to {self.opening.max():.3g} wide>"
        )


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class Cracks:
    """The cracks of a field, in order along the lines. Loop over it, or index it."""

    #: The standard deviation of the background strain. Reddy's rule asks for three times this.
    noise: float
    #: The lengthening of a line of the grid from end to end, as a mean of all lines.
    elongation: float
    #: The part of it that lies in the cracks found.
    opened: float
    #: The number of cracks that a line crosses, as a mean.
    per_line: float
    _cracks: tuple[Crack, ...]

    @property
    def widest(self) -> Crack:
        """The crack with the largest opening."""
        if not self._cracks:
            raise ValueError("no crack was found, so there is no widest one")
        return max(self._cracks, key=lambda crack: crack.opening.max())

    def __len__(self) -> int:
        return len(self._cracks)

    def __iter__(self) -> Iterator[Crack]:
        return iter(self._cracks)

    def __getitem__(self, index: int) -> Crack:
        return self._cracks[index]

    def __repr__(self) -> str:
        return (
            f"<Cracks: {len(self)} found, {self.per_line:.3g} on a line, which open by "
            f"{self.opened:.3g} of an elongation of {self.elongation:.3g}>"
        )


class _Crossing(NamedTuple):
    line: int
    place: float
    level: float
    jump: float
    slide: float
    score: float
    blur: float


def find_cracks(field: Field, *, along: Literal["x", "y"] = "x") -> Cracks:
    """Find the cracks that cross the lines of the grid, and measure their openings.

    Rigid motion is removed first. A crack is where the strain along a line stands three standard
    deviations above that line's background, on three lines or more, and five somewhere. Its
    opening is the jump in displacement across it, less the background strain's share. Failed
    points are stepped over.

    Parameters
    ----------
    field
        From :func:`correlate`, or imported.
    along
        The direction of the lines, which should be that of the tension. Cracks may lean by up to
        45° from square to it.
    """
    _validate.instance("field", field, Field, "dic.correlate(reference, deformed)")
    _validate.choice("along", along, ("x", "y"))
    if field.valid.sum(axis=int(along == "x")).max() < 8:
        raise ValueError(
            f"no line along {along} has eight valid points, so there is no background to judge a "
            "crack against; use a smaller step"
        )
    still = field.without_rigid_motion()
    grids = np.array([still.x, still.y, still.u, still.v])
    if along == "y":
        grids = grids[[1, 0, 3, 2]].transpose(0, 2, 1)
    lines = [line[:, np.isfinite(line[2])] for line in grids.transpose(1, 0, 2)]
    lines = [line[:, np.argsort(line[0])] for line in lines if line.shape[1] >= 8]
    lines.sort(key=lambda line: line[1].mean())
    step = float(np.median(np.concatenate([np.diff(line[0]) for line in lines])))
    backgrounds, noise = _background(lines, step)

    crossings = [
        _crossings(index, line, background, noise, step, field.subset)
        for index, (line, background) in enumerate(zip(lines, backgrounds, strict=True))
    ]
    tracks = [
        track
        for track in _linked(crossings, max(step, field.subset / 2))
        if len(track) >= min(3, len(lines)) and max(each.score for each in track) >= _CERTAIN
    ]
    tracks.sort(key=lambda track: float(np.mean([each.place for each in track])))
    elongation = float(np.mean([line[2, -1] - line[2, 0] for line in lines]))
    return Cracks(
        noise=noise,
        elongation=elongation,
        opened=sum(each.jump for track in tracks for each in track) / len(lines),
        per_line=sum(map(len, tracks)) / len(lines),
        _cracks=tuple(_crack(track, along) for track in tracks),
    )


def _background(lines: list[Floats], step: float) -> tuple[Floats, float]:
    """The strain between the cracks on each line, and its scatter."""
    strains = []
    for place, _, moved, _ in lines:
        strain, near = np.diff(moved) / np.diff(place), np.diff(place) < 1.5 * step
        strains.append(strain[near] if near.sum() > 2 else strain)
    few, many = _between_few(strains), _between_many(strains)
    # The second estimate is less steady, so it is used only where cracks have spoiled the first.
    return many if many[1] < 0.45 * few[1] else few


def _between_few(strains: list[Floats]) -> tuple[Floats, float]:
    """Medians, with what stands out by Reddy's rule left out."""
    for _ in range(4):
        levels = np.array([np.median(each) for each in strains])
        misses = np.concatenate([each - at for each, at in zip(strains, levels, strict=True)])
        freedom = misses.size / max(misses.size - len(strains), 1)
        noise = max(freedom * float(np.percentile(np.abs(misses), 68.27)), _LEAST_NOISE)
        strains = [e[e < at + _THRESHOLD * noise] for e, at in zip(strains, levels, strict=True)]
    return levels, noise


def _between_many(strains: list[Floats]) -> tuple[Floats, float]:
    """The lowest mode, and the scatter below it, where cracks do not reach."""
    low = np.array([np.percentile(each, 30) for each in strains])
    # One line has too few points to show a mode, so all lines share one shift toward it.
    pooled = np.concatenate([each - at for each, at in zip(strains, low, strict=True)])
    shift = 0.0
    for _ in range(15):
        below = shift - pooled[pooled <= shift + 1e-12]
        noise = max(float(np.percentile(below, 68.27)), _LEAST_NOISE)
        shift = float(np.median(pooled[pooled < shift + 2.2 * noise]))
    return low + shift, noise


def _crossings(
    index: int, line: Floats, background: float, noise: float, step: float, subset: float
) -> list[_Crossing]:
    from scipy.signal import find_peaks

    place, level, moved, slid = line
    spans, middles = np.diff(place), (place[1:] + place[:-1]) / 2
    opened = moved - background * place
    slid = slid - np.median(np.diff(slid) / spans) * place
    score = np.diff(opened) / (noise * np.sqrt(step * spans))
    peaks = find_peaks(np.r_[0, score, 0], height=_THRESHOLD, prominence=_THRESHOLD)[0] - 1

    # A subset spreads one jump over its own length, and may leave several peaks in it.
    groups: list[list[int]] = []
    for peak in peaks[np.argsort(-score[peaks])]:
        for group in groups:
            apart = abs(middles[peak] - middles[group[0]])
            if apart <= max(subset, (spans[group[0]] + subset) / 2):
                group.append(peak)
                break
        else:
            groups.append([peak])
    groups.sort()
    valleys = [max(a) + int(score[max(a) : min(b)].argmin()) for a, b in pairwise(groups)]
    borders = [place[0], *middles[valleys], place[-1]]

    found = []
    for number, group in enumerate(groups):
        first, last = min(group), max(group)
        while first > 0 and score[first - 1] > 1:
            first -= 1
        while last < score.size - 1 and score[last + 1] > 1:
            last += 1
        ends = [place[first] - subset / 2, place[last + 1] + subset / 2]
        window = np.clip(ends, borders[number], borders[number + 1])
        inside = (middles >= window[0]) & (middles <= window[1])
        center = np.average(middles[inside], weights=np.diff(opened)[inside].clip(0) ** 2)
        jump, slide = (np.diff(np.interp(window, place, each))[0] for each in (opened, slid))
        height, peak = np.interp(center, place, level), group[0]
        if jump > 0:
            found.append(
                _Crossing(index, center, height, jump, slide, score[peak], spans[peak] / 2)
            )
    return found


def _linked(lines: list[list[_Crossing]], reach: float) -> list[list[_Crossing]]:
    """Join each crossing to the nearest crack that was seen on one of the three lines before."""
    tracks: list[list[_Crossing]] = []
    for index, crossings in enumerate(lines):
        pairs = [
            (_unlikeness(each, last, reach), number, which)
            for number, track in enumerate(tracks)
            if index - (last := track[-1]).line <= 3
            for which, each in enumerate(crossings)
            if abs(each.place - last.place) <= reach + each.blur + abs(each.level - last.level) / 2
        ]
        free = set(range(len(crossings)))
        for _, number, which in sorted(pairs):
            if which in free and tracks[number][-1].line < index:
                tracks[number].append(crossings[which])
                free.remove(which)
        tracks += [[crossings[which]] for which in sorted(free)]
    return tracks


def _unlikeness(new: _Crossing, last: _Crossing, reach: float) -> float:
    """The opening counts too, or a blip of noise beside a crack could take it over."""
    change = abs(new.jump - last.jump) / (new.jump + last.jump)
    return abs(new.place - last.place) / reach + (new.line - last.line) / 4 + 2 * change


def _crack(track: list[_Crossing], along: str) -> Crack:
    _, place, level, jump, slide, _, _ = np.array(sorted(track, key=lambda each: each.level)).T
    lean = np.arctan(np.polyfit(level, place, 1)[0]) if len(track) > 2 else 0.0
    x, y = (place, level) if along == "x" else (level, place)
    return Crack(x=x, y=y, opening=jump * np.cos(lean) - slide * np.sin(lean), _levels=level)
