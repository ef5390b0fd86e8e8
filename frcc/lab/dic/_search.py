"""The best match of a subset among whole-pixel shifts."""

import numpy as np
from scipy import fft, ndimage

from frcc.lab.dic._images import Gray

# A smaller template finds a chance look-alike among thousands of shifts.
_LEAST_HALF = 15


def whole_pixels(
    reference: Gray, deformed: Gray, x: int, y: int, half: int, reach: int
) -> tuple[int, int] | None:
    """The shift with the highest correlation coefficient, or None if no shift stands out."""
    half = max(half, _LEAST_HALF)
    top, left = max(y - half, 0), max(x - half, 0)
    template = reference[top : y + half + 1, left : x + half + 1]
    template = template - template.mean()
    first_row, first_column = max(top - reach, 0), max(left - reach, 0)
    window = deformed[first_row : y + half + 1 + reach, first_column : x + half + 1 + reach]
    window = window - window.mean()
    (rows, columns), size = template.shape, [fft.next_fast_len(n, True) for n in window.shape]
    products = fft.irfft2(fft.rfft2(window, size) * fft.rfft2(template, size).conj(), size)

    totals = np.zeros((2, window.shape[0] + 1, window.shape[1] + 1))
    totals[0, 1:, 1:], totals[1, 1:, 1:] = window, window**2
    totals = totals.cumsum(axis=1)
    totals = (totals[:, rows:] - totals[:, :-rows]).cumsum(axis=2)
    sums, squares = totals[..., columns:] - totals[..., :-columns]
    variance = squares - sums**2 / template.size
    energy = np.maximum(variance, 1e-4 * variance.max()) * np.sum(template**2)
    if not energy.min() > 0:
        return None
    score = products[: sums.shape[0], : sums.shape[1]] / np.sqrt(energy)

    row, column = np.unravel_index(score.argmax(), score.shape)
    best = score[row, column]
    # A regular pattern matches nearly as well in other places, and any of them may be the true one.
    rivals = score > best - 0.1
    if best < 0.5 or (rivals.sum() > 1 and ndimage.label(rivals, np.ones((3, 3)))[1] > 1):
        return None
    return int(column) + first_column - left, int(row) + first_row - top
