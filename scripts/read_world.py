#!/usr/bin/python3
"""Prints a world's edited voxels as "x y z material", with SQLite and zstd alone.

It prints those at w = 0 or, with --all, every one as "x y z w material". It follows
docs/save-format.md and shares no code with Farfield.
Usage: read_world.py [--all] WORLD
"""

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


def main(path: str, every_slice: bool) -> None:
    with closing(sqlite3.connect(Path(path).resolve().as_uri() + "?mode=ro", uri=True)) as world:
        identity = world.execute("SELECT * FROM pragma_application_id, pragma_user_version")
        application, version = identity.fetchone()
        if application != APPLICATION_ID or version not in CHUNKS:
            sys.exit(f"{path} is not a Farfield world of format 1 to {max(CHUNKS)}")
        for x, y, z, w, material in edited_voxels(world, version):
            if every_slice:
                print(x, y, z, w, material)
            elif w == 0:
                print(x, y, z, material)


if __name__ == "__main__":
    if len(sys.argv) < 2 or sys.argv[1:-1] not in ([], ["--all"]):
        sys.exit("usage: read_world.py [--all] WORLD")
    try:
        main(sys.argv[-1], len(sys.argv) == 3)
    except (sqlite3.Error, zstandard.ZstdError, struct.error) as error:
        sys.exit(f"{sys.argv[-1]}: {error}")
