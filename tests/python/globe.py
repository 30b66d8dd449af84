"""The samples in GLOBE messages, and the places on the map that they are of."""

import math
from collections.abc import Iterator
from itertools import accumulate

import zstandard
from wire import Position, unzigzag

END_X, END_Z = 1 << 20, 1 << 19
PIECE_SAMPLES = 4096
PLANET_VERTICES = 10 * 4**7 + 2
MAP_SIDE = 640

Vector = tuple[float, ...]


def decode_piece(piece: bytes) -> list[tuple[int, int]]:
    """The height and the material of each sample."""
    planes = zstandard.ZstdDecompressor().decompress(piece, 3 * PIECE_SAMPLES)
    count = len(planes) // 3
    steps = (unzigzag(planes[i] | planes[count + i] << 8) for i in range(count))
    return list(zip(accumulate(steps), planes[2 * count:]))


def direction(longitude: float, latitude: float) -> Vector:
    across = math.cos(latitude)
    return across * math.sin(longitude), math.sin(latitude), across * math.cos(longitude)


def icosphere(subdivisions: int) -> list[Vector]:
    latitude = math.atan(1 / 2)
    vertices: list[Vector] = [(0, 1, 0)]
    vertices += [direction(math.radians(72 * i), latitude) for i in range(5)]
    vertices += [direction(math.radians(72 * i + 36), -latitude) for i in range(5)]
    vertices += [(0, -1, 0)]
    triangles = []
    for i in range(5):
        ui, uj, li, lj = 1 + i, 1 + (i + 1) % 5, 6 + i, 6 + (i + 1) % 5
        triangles += [(0, ui, uj), (ui, li, uj), (uj, li, lj), (li, 11, lj)]
    midpoints: dict[frozenset[int], int] = {}

    def midpoint(a: int, b: int) -> int:
        edge = frozenset((a, b))
        if edge not in midpoints:
            midpoints[edge] = len(vertices)
            total = [p + q for p, q in zip(vertices[a], vertices[b])]
            vertices.append(tuple(value / math.hypot(*total) for value in total))
        return midpoints[edge]

    for _ in range(subdivisions):
        parents, triangles = triangles, []
        for a, b, c in parents:
            ab, bc, ca = midpoint(a, b), midpoint(b, c), midpoint(c, a)
            triangles += [(a, ab, ca), (ab, b, bc), (ca, bc, c), (ab, bc, ca)]
    return vertices


def planet_places(subdivisions: int) -> list[Position]:
    """The x and z of the first vertices: those that so many subdivisions make."""
    radius = END_X / math.pi
    return [
        (
            min(round(math.atan2(east, front) * radius), END_X - 1),
            min(round(-math.asin(up) * radius), END_Z - 1),
        )
        for east, up, front in icosphere(subdivisions)
    ]


def map_places(lowest: Position, highest: Position) -> Iterator[Position]:
    """The x and z of each sample of an imported area."""
    west, _, north = lowest
    across, along = highest[0] - west, highest[2] - north
    step = max(across, along) // MAP_SIDE + 1
    for row in range(along // step + 1):
        for column in range(across // step + 1):
            yield west + column * step + step // 2, north + row * step + step // 2
