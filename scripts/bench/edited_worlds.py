"""The sections of the benchmark that first build a world with the bot."""

import time
from pathlib import Path

from programs import MEGABYTE, SEEDS, Json, bot, cpu_seconds, memory_mb, scratch, server_in

FILLS_ACROSS = 6
FILL_SIDE = 1000
FILL_HEIGHT = 60
FILL_DEPTH = 36  # under the ground at its middle


def dig_big_world(home: Path, material: str = "air") -> None:
    with server_in(home, SEEDS[0]) as host, bot(host, "digger") as digger:
        spawn = digger.do("where")
        digger.do("wait")
        west, north = (int(spawn[axis]) - FILLS_ACROSS * FILL_SIDE // 2 for axis in "xz")
        corners = [(west + i % FILLS_ACROSS * FILL_SIDE, north + i // FILLS_ACROSS * FILL_SIDE)
                   for i in range(FILLS_ACROSS ** 2)]
        grounds = [digger.do(f"ground {x + FILL_SIDE // 2} {z + FILL_SIDE // 2}")["y"]
                   for x, z in corners]
        for (x, z), ground in zip(corners, grounds):
            y = int(ground) - FILL_DEPTH
            digger.do(f"fill {x} {y} {z} {x + FILL_SIDE - 1} {y + FILL_HEIGHT - 1} "
                      f"{z + FILL_SIDE - 1} {material}")


def first_view(home: Path, name: str) -> Json:
    start = time.monotonic()
    with server_in(home, SEEDS[0]) as host:
        listening = time.monotonic()
        with bot(host, name, "--quality=high") as viewer:
            view = viewer.do("wait")
            return {"ms": (time.monotonic() - start) * 1000,
                    "listening_ms": (listening - start) * 1000,
                    "server_cpu_ms": cpu_seconds(host.pid) * 1000,
                    "server_mb": memory_mb(host.pid), "wire_mb": view["bytes"] / MEGABYTE}


def big_world() -> Json:
    with scratch() as home:
        dig_big_world(home)
        sizes = {"save_mb": (home / "world.db").stat().st_size / MEGABYTE,
                 "cache_mb": (home / "world.db.cache").stat().st_size / MEGABYTE}
        restarts = sorted((first_view(home, f"viewer{run}") for run in range(3)),
                          key=lambda figures: figures["ms"])
        (home / "world.db.cache").unlink()
        return {**sizes, "restart": restarts[1], "without_cache": first_view(home, "viewer")}
