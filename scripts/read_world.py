#!/usr/bin/python3
"""Prints a world's edited voxels as "x y z material", with SQLite and zstd alone.

It follows docs/save-format.md and shares no code with Farfield.
Usage: read_world.py WORLD
"""

import sqlite3
import struct
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path

import zstandard

APPLICATION_ID = 0x46415246
FORMAT = 1
CHUNK_SIZE = 32


def unpack(blob: bytes) -> Iterator[tuple[int, int]]:
    """Yields the index and the material of each voxel in a blob."""
    index = 0
    for skipped, length, material in struct.iter_unpack("<HHB", zstandard.decompress(blob)):
        index += skipped
        for _ in range(length):
            yield index, material
            index += 1


def edited_voxels(world: sqlite3.Connection) -> Iterator[tuple[int, int, int, int]]:
    """Yields x, y, z and the material of every override."""
    for cx, cy, cz, blob in world.execute("SELECT x, y, z, overrides FROM chunks ORDER BY x, z, y"):
        for index, material in unpack(blob):
            column, y = divmod(index, CHUNK_SIZE)
            z, x = divmod(column, CHUNK_SIZE)
            yield cx * CHUNK_SIZE + x, cy * CHUNK_SIZE + y, cz * CHUNK_SIZE + z, material


def main(path: str) -> None:
    with closing(sqlite3.connect(Path(path).resolve().as_uri() + "?mode=ro", uri=True)) as world:
        identity = world.execute("SELECT * FROM pragma_application_id, pragma_user_version")
        if identity.fetchone() != (APPLICATION_ID, FORMAT):
            sys.exit(f"{path} is not a Farfield world of format {FORMAT}")
        for voxel in edited_voxels(world):
            print(*voxel)


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit("usage: read_world.py WORLD")
    try:
        main(sys.argv[1])
    except (sqlite3.Error, zstandard.ZstdError, struct.error) as error:
        sys.exit(f"{sys.argv[1]}: {error}")
