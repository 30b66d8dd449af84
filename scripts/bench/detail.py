"""The sections that measure finer detail: in a lens, and at far builds."""

import math
import random
from statistics import median

from programs import MEGABYTE, SEEDS, Bot, Json, Server, bot, server

TEN_TIMES_FOV = 8.01  # degrees, against 70
TURNS = (0, 90, 180, 270)  # from the way that a newcomer faces
HEIGHTS = (0, 300)  # metres above the spawn
TOWN_METRES = 8000
HOUSE_ROWS, HOUSE_COLUMNS, PLOT_METRES = 40, 50, 24


def zoom(seed: int, height: int, turn: int) -> Json:
    """From a complete view on a server that has built nothing else."""
    with server(seed) as host, bot(host, "viewer", "--quality=high") as viewer:
        spawn = viewer.do("where")
        viewer.do(f"tp {spawn['x']} {spawn['y'] + height} {spawn['z']}")
        before = viewer.do("wait")
        viewer.do(f"look {spawn['yaw'] + turn} 0 {TEN_TIMES_FOV}")
        after = viewer.do("wait")
        return {"ms": after["ms"], "wire_mb": (after["bytes"] - before["bytes"]) / MEGABYTE}


def lens() -> Json:
    looks = [zoom(seed, height, turn) for seed in SEEDS for height in HEIGHTS for turn in TURNS]
    figures = {}
    for key in looks[0]:
        figures[f"median_{key}"] = median(look[key] for look in looks)
        figures[f"worst_{key}"] = max(look[key] for look in looks)
    return figures


def join_mb(host: Server, name: str) -> float:
    with bot(host, name, "--quality=high") as viewer:
        return float(viewer.do("wait")["bytes"] / MEGABYTE)


def build_town(builder: Bot, x: int, z: int, dice: random.Random) -> None:
    """Hollow houses with stepped roofs, each on the ground, the trees or the sea at its plot."""
    builder.do(f"tp {x} {builder.do(f'ground {x} {z}')['y']} {z}")
    builder.do("wait")
    plots = [(x + (column - HOUSE_COLUMNS // 2) * PLOT_METRES + dice.randrange(8),
              z + (row - HOUSE_ROWS // 2) * PLOT_METRES + dice.randrange(8))
             for row in range(HOUSE_ROWS) for column in range(HOUSE_COLUMNS)]
    floors = [int(builder.do(f"ground {west} {north}")["y"]) for west, north in plots]
    for (west, north), floor in zip(plots, floors):
        east, south = west + dice.randint(7, 13), north + dice.randint(7, 13)
        eaves = floor + dice.randint(4, 12)
        walls = dice.choice(("brick", "stone_brick", "planks", "marble"))
        roof = dice.choice(("roof_tile", "slate", "thatch"))
        builder.do(f"fill {west} {floor - 6} {north} {east} {eaves} {south} {walls}")
        builder.do(f"fill {west + 1} {floor} {north + 1} {east - 1} {eaves} {south - 1} air")
        for step in (0, 2):
            builder.do(f"fill {west - 1} {eaves + step + 1} {north - 1 + 2 * step} "
                       f"{east + 1} {eaves + step + 2} {south + 1 - step} {roof}")


def town_mb(seed: int) -> float:
    with server(seed) as host:
        untouched = join_mb(host, "before")
        with bot(host, "builder") as builder:
            spawn = builder.do("where")
            builder.do("wait")
            yaw = math.radians(spawn["yaw"])
            build_town(builder, int(spawn["x"] + TOWN_METRES * math.sin(yaw)),
                       int(spawn["z"] - TOWN_METRES * math.cos(yaw)), random.Random(seed))
        return join_mb(host, "after") - untouched


def town() -> Json:
    return {"worst_added_mb": max(town_mb(seed) for seed in SEEDS)}
