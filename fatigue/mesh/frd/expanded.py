"""Telling the solids that CalculiX makes of shells, beams and 2D elements from true solids.

It writes them as bricks and wedges, one element thick, and their stress is not that of a surface:
an S4R shell shows no bending at all. Only their node numbers give them away. The new nodes are
numbered in runs, above those of the deck, and the deck's own nodes are left out of the file.
"""

import numpy as np
from numpy.typing import NDArray

from fatigue.arrays import Indices

_BEAM_ENDS = [0, 3, 7, 4], [1, 2, 6, 5]  # the corners of a brick's two cross-sections


def set_apart_expanded(cells: dict[str, Indices], numbers: Indices) -> dict[str, Indices]:
    """The cells, with the expanded ones under names such as "expanded hexahedron"."""
    result = {}
    for name, block in cells.items():
        expanded = np.zeros(len(block), dtype=bool)
        if name.startswith(("hexahedron", "wedge")):
            expanded = _are_expanded(numbers[block], 3 if "wedge" in name else 4, numbers)
        for key, rows in ((name, ~expanded), (f"expanded {name}", expanded)):
            if rows.any():
                result[key] = block[rows]
    return result


def _are_expanded(elements: Indices, corners: int, numbers: Indices) -> NDArray[np.bool_]:
    bottom, top = elements[:, :corners], elements[:, corners : 2 * corners]
    # A shell's node becomes a run of three across the thickness, and a beam's a run of eight.
    found = (top - bottom == 2).all(axis=1) & ~np.isin(top, bottom).any(axis=1)
    found &= ~np.isin(bottom, top).any(axis=1)
    between = elements[:, 2 * corners : 3 * corners] if elements.shape[1] > 8 else bottom
    found &= ~np.isin(between + 1, numbers).any(axis=1)
    if corners == 4:
        first, last = (elements[:, end] for end in _BEAM_ENDS)
        runs = (np.diff(first) == 1).all(axis=1) & (np.diff(last) == 1).all(axis=1)
        spaced = (last[:, 0] - first[:, 0]) % 8 == 0
        # In a linear beam the rest of each run is unused. In a quadratic one it is the mid-nodes.
        if elements.shape[1] == 8:
            rest_fits = ~np.isin(first + 4, numbers).any(axis=1)
        else:
            rest_fits = (elements[:, [11, 19, 15, 16]] == first + 4).all(axis=1)
            rest_fits &= ~np.isin(elements[:, 8] + 4, numbers)
        found |= runs & spaced & rest_fits
    if not found.any():
        return found
    lowest = elements[found].min()
    left_out = lowest - 1 - np.sum(numbers < lowest)
    # The elements of a deck have at least one node of their own for every four of them.
    return found & (left_out >= max(1, found.sum() / 4))
