#!/usr/bin/python3
"""Reads a world with SQLite and zstd alone, as docs/save-format.md describes it.

It prints the edited voxels at w = 0, as "x y z material". It shares no code with Farfield.
"""

import argparse
import signal
import sqlite3
import struct
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import zstandard

APPLICATION_ID = 0x46415246
# Of each format: x, y, z, w and overrides.
CHUNKS = {
    1: "SELECT x, y, z, 0, overrides FROM chunks ORDER BY x, z, y",
    2: "SELECT x, y, z, w, overrides FROM all_chunks ORDER BY w, x, z, y",
    3: "SELECT x, y, z, 0, overrides FROM chunks ORDER BY x, z, y",
}
CHUNK_SIZE = 32

HEIGHTS_STRIDE, HEIGHTS_SIDE = 64, 67  # a parcel of elevation overlaps its neighbours
NO_WATER = -32768
FIRST_ROW, INDEX_ROW, ROW_IS_STORED = -32, 64, 255  # of stored voxels
AIR, WATER, STONE, SAND = 0, 1, 2, 5
OPEN_SEA = [(-1024, STONE), (-36, SAND), (-32, WATER), (0, AIR)]


def unpack(blob: bytes) -> Iterator[tuple[int, int]]:
    """Yields the index and the material of each voxel in a blob."""
    index = 0
    for skipped, length, material in struct.iter_unpack("<HHB", zstandard.decompress(blob)):
        index += skipped
        for _ in range(length):
            yield index, material
            index += 1


def edited_voxels(
    world: sqlite3.Connection, version: int
) -> Iterator[tuple[int, int, int, int, int]]:
    """Yields x, y, z, w and the material of every override."""
    for cx, cy, cz, w, blob in world.execute(CHUNKS[version]):
        for index, material in unpack(blob):
            column, y = divmod(index, CHUNK_SIZE)
            z, x = divmod(column, CHUNK_SIZE)
            yield cx * CHUNK_SIZE + x, cy * CHUNK_SIZE + y, cz * CHUNK_SIZE + z, w, material


def read_parcel(world: sqlite3.Connection, x: int, y: int, z: int) -> bytes:
    """The content of a parcel of level 0, which is empty if there is none."""
    query = "SELECT data FROM land WHERE level = 0 AND x = ? AND y = ? AND z = ?"
    row = world.execute(query, (x, y, z)).fetchone()
    return zstandard.decompress(row[0]) if row else b""


def stored_height(world: sqlite3.Connection, spacing: int, x: int, z: int) -> tuple[float, int]:
    """The ground and the water at the point of the grid that is nearest to a column."""
    parcel_x, column = divmod(round(x / spacing), HEIGHTS_STRIDE)
    parcel_z, row = divmod(round(z / spacing), HEIGHTS_STRIDE)
    content = read_parcel(world, parcel_x, 0, parcel_z)
    if not content:
        sys.exit("no heights are stored there")
    count = HEIGHTS_SIDE**2
    # A value is its height less the western and northern ones plus the north-western one, so the
    # values of a rectangle from the parcel's corner add up to the height at its far corner.
    eighths = 0
    for north in range(row + 2):
        for west in range(column + 2):
            planes = content[north * HEIGHTS_SIDE + west::count]
            zigzag = int.from_bytes(planes[:3], "little")
            eighths += (zigzag >> 1) ^ -(zigzag & 1)
    return eighths / 8, int.from_bytes(planes[3:], "little", signed=True)


def stored_layers(world: sqlite3.Connection, x: int, z: int) -> list[tuple[int, int]]:
    """The lowest y and the material of each layer in a column, from the bottom up."""
    chunk_x, chunk_z = x // CHUNK_SIZE, z // CHUNK_SIZE
    index = read_parcel(world, chunk_x, INDEX_ROW, chunk_z)
    if not index:
        return OPEN_SEA
    start = (z % CHUNK_SIZE * CHUNK_SIZE + x % CHUNK_SIZE) * CHUNK_SIZE
    column = b""
    for row, filling in zip(range(FIRST_ROW, INDEX_ROW), index):
        if filling == ROW_IS_STORED:
            column += read_parcel(world, chunk_x, row, chunk_z)[start:start + CHUNK_SIZE]
        else:
            column += bytes([filling]) * CHUNK_SIZE
    return [
        (FIRST_ROW * CHUNK_SIZE + i, material)
        for i, material in enumerate(column)
        if i == 0 or material != column[i - 1]
    ]


def print_land(world: sqlite3.Connection, x: int, z: int) -> None:
    keys = dict(world.execute("SELECT key, value FROM world"))
    kind = keys.get("land"), keys.get("land_version")
    if kind == ("elevation", 1):
        ground, water = stored_height(world, keys["spacing"], x, z)
        print("ground", ground)
        if water != NO_WATER:
            print("water", water)
    elif kind == ("voxels", 1):
        for y, material in stored_layers(world, x, z):
            print(y, material)
    else:
        sys.exit("its land is not imported, or is of a newer kind")


def print_edits(world: sqlite3.Connection, version: int, every_slice: bool) -> None:
    for x, y, z, w, material in edited_voxels(world, version):
        if every_slice:
            print(x, y, z, w, material)
        elif w == 0:
            print(x, y, z, material)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("world", type=Path, metavar="WORLD")
    choice = parser.add_mutually_exclusive_group()
    choice.add_argument("--all", action="store_true", help='every w, as "x y z w material"')
    choice.add_argument(
        "--land",
        type=int,
        nargs=2,
        metavar=("X", "Z"),
        help='the imported land there, without edits: of voxels, "y material" where each layer '
        "starts; of elevation, the nearest stored height of the ground and of any water",
    )
    options = parser.parse_args()
    address = options.world.resolve().as_uri() + "?mode=ro"
    try:
        with closing(sqlite3.connect(address, uri=True)) as world:
            identity = world.execute("SELECT * FROM pragma_application_id, pragma_user_version")
            application, version = identity.fetchone()
            if application != APPLICATION_ID or version not in CHUNKS:
                sys.exit(f"{options.world} is not a Farfield world of format 1 to {max(CHUNKS)}")
            if options.land:
                print_land(world, *options.land)
            else:
                print_edits(world, version, options.all)
    except (sqlite3.Error, zstandard.ZstdError, struct.error) as error:
        sys.exit(f"{options.world}: {error}")


if __name__ == "__main__":
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # end quietly when piped into `head`
    main()
