"""Decodes a chunk, as "Payloads" in docs/protocol.md describes."""

from functools import cache
from typing import NamedTuple

import zstandard
from wire import Reader

SIZE = 32
COLUMNS = SIZE * SIZE
CELLS = COLUMNS * SIZE


def cell_index(x: int, y: int, z: int) -> int:
    return (z % SIZE * SIZE + x % SIZE) * SIZE + y % SIZE


class Run(NamedTuple):
    material: int
    extent: int
    shape: int


Pattern = tuple[Run, ...]


def read_heights(reader: Reader) -> list[int]:
    shift, predictor = reader.fields("BB")
    values: list[int] = []
    for column in range(COLUMNS):
        if column < SIZE:
            prediction = values[-1] if column else 0
        elif column % SIZE == 0:
            prediction = values[-SIZE]
        else:
            west, north = values[-1], values[-SIZE]
            prediction = west + north - values[-SIZE - 1]
            if predictor == 1:
                prediction = sorted((west, north, prediction))[1]
        values.append(prediction + reader.zigzag())
    return [value << shift for value in values]


def read_patterns(reader: Reader, modes: bytes) -> list[list[Pattern]]:
    """The deep, the skin and the cover of each column."""
    numbers: list[list[int]] = []
    used = 0
    for column, mode in enumerate(modes):
        parts = []
        for part in range(3):
            digit = mode // 3**part % 3
            if digit < 2:
                distance = SIZE if digit else 1
                parts.append(numbers[-distance][part] if column >= distance else 0)
            elif reference := reader.varint():
                parts.append(reference - 1)
            else:
                used += 1
                parts.append(used)
        numbers.append(parts)
    patterns: list[Pattern] = [()]
    for _ in range(used):
        patterns.append(tuple(Run(*reader.take(3)) for _ in range(reader.byte())))
    return [[patterns[number] for number in parts] for parts in numbers]


def paint_column(height: int, deep: Pattern, skin: Pattern, cover: Pattern) -> tuple[bytes, bytes]:
    skin_runs: list[Run] = []  # with ends for extents, like the others
    end = -(-height // 16)
    for run in skin:
        gap = 0 if skin_runs else 16 * end - height
        skin_runs.append(Run(run.material, end, gap | run.shape if gap else 0))
        end -= run.extent
    materials, shapes = bytearray(), bytearray(SIZE)
    for material, end, shape in (*deep, *reversed(skin_runs), *cover):
        assert len(materials) < end <= SIZE
        materials += bytes([material]) * (end - len(materials))
        shapes[end - 1] = shape
    return bytes(materials.ljust(SIZE, b"\0")), bytes(shapes)


@cache  # most of a view is the same air and the same stone
def decode(payload: bytes) -> bytes:
    """A chunk's materials, and then its shapes."""
    if payload[0] == 0:
        return payload[1:2] * CELLS + bytes(CELLS)
    reader = Reader(zstandard.ZstdDecompressor().decompress(payload[1:], 128 * 1024))
    modes = reader.take(COLUMNS)
    heights = read_heights(reader)
    columns = [paint_column(h, *parts) for h, parts in zip(heights, read_patterns(reader, modes))]
    assert not reader.has_more()
    materials, shapes = zip(*columns)
    return b"".join(materials + shapes)
