"""The section of the benchmark that imports elevation, and joins the world that it makes."""

import array
import math
import subprocess
import sys
import time
from pathlib import Path
from statistics import median

from programs import LONGEST_RUN, MEGABYTE, SEEDS, Json, bot, memory_mb, program, scratch, server_in

SIDE = 1201  # heights along a tile of SRTM at 3 seconds of arc
IMPORTED_SEED = 1


def wave(position: int, periods: tuple[int, ...]) -> float:
    return sum(period * (1 - abs(math.sin(position * math.pi / period))) for period in periods)


def write_tile(folder: Path, north: int, east: int) -> None:
    """Crossing ridges from 300 m to about 3,000 m, which go on from one tile to the next."""
    across = [wave(east * (SIDE - 1) + x, (331, 97, 29, 11)) for x in range(SIDE)]
    heights = array.array("h")
    for row in range(SIDE):
        along = wave((north + 1) * (SIDE - 1) - row, (293, 83, 31, 13))
        heights.extend(int(300 + 3 * (part + along)) for part in across)
    if sys.byteorder == "little":
        heights.byteswap()
    folder.mkdir(exist_ok=True)
    (folder / f"N{north:02}E{east:03}.hgt").write_bytes(heights.tobytes())


def import_seconds(world: Path, tiles: Path) -> float:
    start = time.monotonic()
    subprocess.run([program("farfield-create"), str(world), "--elevation", str(tiles)], check=True,
                   capture_output=True, timeout=LONGEST_RUN)
    return time.monotonic() - start


def cold_join(home: Path, seed: int, name: str) -> tuple[float, float]:
    """Milliseconds to a complete `high` view from the spawn, and the server's megabytes."""
    with server_in(home, seed) as host:
        start = time.monotonic()
        with bot(host, name, "--quality=high") as viewer:
            viewer.do("wait")
            return (time.monotonic() - start) * 1000, memory_mb(host.pid)


def elevation() -> Json:
    with scratch() as home:
        write_tile(home / "one", 42, 1)
        for i in range(10):
            write_tile(home / "ten", 42 + i % 2, 1 + i // 2)
        tile = import_seconds(home / "world.db", home / "one")
        ten_tiles = import_seconds(home / "ten.db", home / "ten")
        save_mb = (home / "world.db").stat().st_size / MEGABYTE
        real, generated = [], []
        for run, seed in enumerate(SEEDS * 2):
            real.append(cold_join(home, IMPORTED_SEED, f"viewer{run}"))
            with scratch() as other:
                generated.append(cold_join(other, seed, "viewer"))
    return {"tile_seconds": tile, "ten_tiles_seconds": ten_tiles, "save_mb": save_mb,
            "join_ms": median(ms for ms, _ in real), "server_mb": max(mb for _, mb in real),
            "generated_join_ms": median(ms for ms, _ in generated)}
