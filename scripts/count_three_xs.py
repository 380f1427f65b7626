"""Counts the solids with the Three X's views, all edges shown, by brute force over cells.

It shares no method with the reconstructor. Twenty planes are all that the drawn lines allow; they
cut the cube into 96 cells, and every way to fill the cells is tried. See docs/papers.md.
"""

from __future__ import annotations

import math
from dataclasses import dataclass
from itertools import combinations, product

Vector = tuple[int, ...]
Plane = tuple[Vector, int]
Cell = tuple[bool, ...]
Piece = tuple[int, int, int]

# Half the cube's side. With it, every vertex has whole coordinates.
HALF = 6
AXES: list[Vector] = [(1, 0, 0), (0, 1, 0), (0, 0, 1)]
# Each view's lines, as a x + b y = c: the square and its diagonals.
LINES = [(1, 0, HALF), (1, 0, -HALF), (0, 1, HALF), (0, 1, -HALF), (1, 1, 0), (1, -1, 0)]


def dot(a: Vector, b: Vector) -> int:
    return sum(x * y for x, y in zip(a, b, strict=True))


def cross(a: Vector, b: Vector) -> Vector:
    return (a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0])


def add(a: Vector, b: Vector, times: int = 1) -> Vector:
    return tuple(x + times * y for x, y in zip(a, b, strict=True))


CORNERS: list[Plane] = [(signs, HALF) for signs in product((1, -1), repeat=3)]
DIAGONALS: list[Plane] = [(add(a, b, sign), 0) for a, b in combinations(AXES, 2) for sign in (1, -1)]
SIDES: list[Plane] = [(axis, level) for axis in AXES for level in (HALF, -HALF)]
PLANES = CORNERS + DIAGONALS + SIDES


@dataclass
class Edge:
    # In turn around the edge: a plane, and the cell that follows it (None outside the cube).
    around: list[tuple[Plane, Cell | None]]
    # The pieces of drawn line that it shows as, or None if some view lacks a line for it.
    pieces: set[Piece] | None

    def is_real(self, filled: set[Cell]) -> bool:
        states = [cell in filled for _, cell in self.around]
        return len({plane for i, (plane, _) in enumerate(self.around) if states[i] != states[i - 1]}) > 1


def planes_through(*points: Vector) -> list[Plane]:
    return [plane for plane in PLANES if all(dot(plane[0], point) == plane[1] for point in points)]


def is_vertex(point: Vector) -> bool:
    return any(dot(a[0], cross(b[0], c[0])) for a, b, c in combinations(planes_through(point), 3))


def cells_around(start: Vector, end: Vector) -> list[tuple[Plane, Cell | None]]:
    along, zoom = add(end, start, -1), 1000
    spokes = [(plane, add((0, 0, 0), cross(plane[0], along), sign)) for plane in planes_through(start, end) for sign in (1, -1)]
    across = spokes[0][1]
    spokes.sort(key=lambda spoke: math.atan2(dot(spoke[1], cross(along, across)), dot(spoke[1], across)))
    around: list[tuple[Plane, Cell | None]] = []
    for (plane, spoke), (_, following) in zip(spokes, spokes[1:] + spokes[:1], strict=True):
        point = add(add(spoke, following), add(start, end), zoom)
        inside = max(map(abs, point)) < 2 * zoom * HALF
        around.append((plane, tuple(dot(normal, point) > 2 * zoom * level for normal, level in PLANES) if inside else None))
    return around


def pieces_shown(start: Vector, end: Vector) -> set[Piece] | None:
    pieces: set[Piece] = set()
    for view in range(3):
        a, b = (point[:view] + point[view + 1 :] for point in (start, end))
        lines = [i for i, line in enumerate(LINES) if dot(line[:2], a) == dot(line[:2], b) == line[2]]
        if not lines and a != b:
            return None
        k = 0 if a[0] != b[0] else 1
        pieces |= {(view, line, step) for line in lines for step in range(min(a[k], b[k]), max(a[k], b[k]))}
    return pieces


def all_edges() -> list[Edge]:
    vertices: list[Vector] = [point for point in product(range(-HALF, HALF + 1), repeat=3) if is_vertex(point)]
    edges = []
    for start, end in combinations(vertices, 2):
        planes = planes_through(start, end)
        between = (point for point in vertices if start < point < end)
        if len(planes) > 1 and not any(planes_through(start, end, point) == planes for point in between):
            edges.append(Edge(cells_around(start, end), pieces_shown(start, end)))
    return edges


def count() -> int:
    edges = all_edges()
    drawn = [(edge, edge.pieces) for edge in edges if edge.pieces is not None]
    undrawn = [(edge, {cell for _, cell in edge.around if cell}) for edge in edges if edge.pieces is None]
    # Cells are taken in an order that soon surrounds an undrawn edge, which must not be real.
    steps: list[tuple[Cell, list[Edge]]] = []
    left = {cell for edge in edges for _, cell in edge.around if cell}
    print(len(left), "cells")
    while left:
        cell = max(sorted(left), key=lambda c: sum(0.3 ** len(cells & left) for _, cells in undrawn if c in cells))
        left.remove(cell)
        steps.append((cell, [edge for edge, cells in undrawn if cell in cells and not cells & left]))

    def fill(depth: int, filled: set[Cell]) -> int:
        if depth == len(steps):
            shown = set().union(*(pieces for edge, pieces in drawn if edge.is_real(filled)))
            return int(len(shown) == 3 * len(LINES) * 2 * HALF)
        cell, surrounded = steps[depth]
        choices = (choice for choice in (filled, filled | {cell}) if not any(edge.is_real(choice) for edge in surrounded))
        return sum(fill(depth + 1, choice) for choice in choices)

    return fill(0, set())


if __name__ == "__main__":
    print(count(), "solids")
