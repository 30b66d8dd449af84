"""The sections of the benchmark that first build a world with the bot."""

import time
from pathlib import Path

from programs import (MEGABYTE, SEEDS, Json, bot, cpu_seconds, memory_mb, scratch, server,
                      server_in)

FILLS_ACROSS = 6
FILL_SIDE = 1000
FILL_HEIGHT = 60
FILL_DEPTH = 36  # under the ground at its middle
LAMP_ROWS, LAMP_COLUMNS, LAMP_SPACING = 250, 400, 5
LAMP_HEIGHT = 1200  # above all the land there, so that none is buried
LAMPS = ("lamp", "lamp_white", "lamp_red", "lamp_green", "lamp_blue")


def dig_big_world(home: Path) -> None:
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
                      f"{z + FILL_SIDE - 1} air")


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


def join_beside_grid(materials: tuple[str, ...]) -> Json:
    """Single voxels in a grid: rows are filled, and then the gaps are cut out of all at once."""
    with server(SEEDS[0]) as host:
        with bot(host, "builder", "--reach=64") as builder:
            spawn = builder.do("where")
            west, north = int(spawn["x"]) + 3000, int(spawn["z"])
            east, south = west + LAMP_COLUMNS * LAMP_SPACING, north + LAMP_ROWS * LAMP_SPACING
            for row, z in enumerate(range(north, south, LAMP_SPACING)):
                builder.do(f"fill {west} {LAMP_HEIGHT} {z} {east - 1} {LAMP_HEIGHT} {z} "
                           f"{materials[row % len(materials)]}")
            for x in range(west, east, LAMP_SPACING):
                builder.do(f"fill {x + 1} {LAMP_HEIGHT} {north} {x + LAMP_SPACING - 1} "
                           f"{LAMP_HEIGHT} {south} air")
        with bot(host, "viewer", "--quality=high") as viewer:
            return viewer.do("wait")


def lamps() -> Json:
    dark, lit = join_beside_grid(("brick",)), join_beside_grid(LAMPS)
    return {"added_mb": (lit["bytes"] - dark["bytes"]) / MEGABYTE, "lights": lit["lights"],
            "join_mb": lit["bytes"] / MEGABYTE}
