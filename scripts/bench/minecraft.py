"""The section that measures importing Minecraft worlds, on regions that it writes itself."""

import math
import os
import random
import struct
import subprocess
import time
import zlib
from pathlib import Path
from statistics import median

from programs import MEGABYTE, SEEDS, Json, bot, memory_mb, program, scratch, server_in

PERIOD = 8  # chunks, after which the land repeats
SMALL, LARGE = (2, 2), (8, 5)  # regions
REGION_CHUNKS = 1024
SECTOR = 4096
IMPORTED_SEED = 1
SEA_LEVEL = 63
SECTIONS = range(-4, 20)
BLOBS = ("dirt", "gravel", "granite", "diorite", "andesite", "tuff", "coal_ore", "iron_ore",
         "copper_ore", "gold_ore", "cave_air", "cave_air")

Blocks = dict[tuple[int, int, int], str]


def tag(kind: int, name: str, payload: bytes) -> bytes:
    return struct.pack(">BH", kind, len(name)) + name.encode() + payload


def text(name: str, value: str) -> bytes:
    return tag(8, name, struct.pack(">H", len(value)) + value.encode())


def compounds(name: str, items: list[bytes]) -> bytes:
    return tag(9, name, struct.pack(">Bi", 10, len(items)) + b"".join(i + b"\0" for i in items))


def ground(x: int, z: int) -> int:
    turn = 2 * math.pi / (PERIOD * 16)
    return round(72 + 22 * math.sin(x * turn) * math.cos(z * turn)
                 + 4 * math.sin((3 * x + 2 * z) * turn) + 1.5 * math.sin((7 * z - 5 * x) * turn))


def plain_block(y: int, height: int) -> str:
    if y >= height:
        return "water" if y < SEA_LEVEL else "air"
    if y < height - 4:
        return "stone" if y >= 0 else "deepslate"
    return "sand" if height <= SEA_LEVEL else "grass_block" if y == height - 1 else "dirt"


def features(heights: list[int], dice: random.Random) -> Blocks:
    """Ores, pockets of other rock, caves and two trees."""
    blocks: Blocks = {}

    def ball(x: int, y: int, z: int, radius: int, name: str) -> None:
        span = range(-radius, radius + 1)
        blocks.update({(x + a, y + b, z + c): name for a in span for b in span for c in span
                       if a * a + b * b + c * c <= radius * radius + dice.randrange(3)})

    for _ in range(120):
        name = dice.choice(BLOBS)
        ball(dice.randrange(16), dice.randrange(-60, min(heights) - 8), dice.randrange(16),
             1 if name.endswith("ore") else dice.randrange(2, 5), name)
    for _ in range(2):
        x, z = dice.randrange(2, 14), dice.randrange(2, 14)
        foot = heights[z * 16 + x]
        if foot > SEA_LEVEL:
            ball(x, foot + 5, z, 2, "oak_leaves")
            blocks.update({(x, foot + up, z): "oak_log" for up in range(5)})
    return blocks


def section(number: int, heights: list[int], blocks: Blocks) -> bytes:
    names = [blocks.get((i % 16, y, i // 16)) or plain_block(y, heights[i])
             for y in range(number * 16, number * 16 + 16) for i in range(256)]
    palette = {name: index for index, name in enumerate(dict.fromkeys(names))}
    states = compounds("palette", [text("Name", "minecraft:" + name) for name in palette])
    light = b""
    if len(palette) > 1:
        longs = [sum(palette[name] << 4 * place for place, name in enumerate(names[i:i + 16]))
                 for i in range(0, len(names), 16)]
        states += tag(12, "data", struct.pack(">i256Q", len(longs), *longs))
        light = tag(7, "SkyLight", struct.pack(">i", 2048)
                    + bytes(255 if name == "air" else 0 for name in names[::2]))
    return tag(1, "Y", struct.pack("b", number)) + tag(10, "block_states", states + b"\0") + light


def chunk(x: int, z: int) -> bytes:
    heights = [ground(x * 16 + i % 16, z * 16 + i // 16) for i in range(256)]
    blocks = features(heights, random.Random(z * PERIOD + x))
    sections = compounds("sections", [section(number, heights, blocks) for number in SECTIONS])
    packed = zlib.compress(tag(10, "", text("Status", "minecraft:full") + sections + b"\0"))
    record = struct.pack(">iB", len(packed) + 1, 2) + packed
    return record + bytes(-len(record) % SECTOR)


def region() -> bytes:
    kinds = {(x, z): chunk(x, z) for x in range(PERIOD) for z in range(PERIOD)}
    places, body = bytearray(), bytearray()
    for i in range(REGION_CHUNKS):
        record = kinds[i % PERIOD, i // 32 % PERIOD]
        places += struct.pack(">I", (2 + len(body) // SECTOR) << 8 | len(record) // SECTOR)
        body += record
    return bytes(places + bytes(SECTOR) + body)


def create(home: Path, source: Path, size: tuple[int, int]) -> Json:
    """Makes home/world.db of one region, repeated."""
    folder = home / "region"
    folder.mkdir(parents=True)
    for x in range(size[0]):
        for z in range(size[1]):
            os.link(source, folder / f"r.{x - size[0] // 2}.{z - size[1] // 2}.mca")
    start = time.monotonic()
    with subprocess.Popen([program("farfield-create"), "world.db", "--minecraft", "region"],
                          cwd=home, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status != 0:
        raise RuntimeError("farfield-create failed")
    seconds, chunks = time.monotonic() - start, size[0] * size[1] * REGION_CHUNKS
    return {"seconds": seconds, "chunks_per_second": chunks / seconds,
            "cpu_ms_per_chunk": 1000 * (usage.ru_utime + usage.ru_stime) / chunks,
            "peak_mb": usage.ru_maxrss * 1024 / MEGABYTE,
            "file_mb": (home / "world.db").stat().st_size / MEGABYTE}


def cold_join(home: Path, seed: int, name: str) -> Json:
    with server_in(home, seed) as host, bot(host, name, "--quality=high") as viewer:
        return {"ms": viewer.do("wait")["ms_since_start"], "server_mb": memory_mb(host.pid)}


def regions() -> Json:
    with scratch() as home:
        source = home / "source.mca"
        source.write_bytes(region())
        figures = {"small": create(home / "small", source, SMALL),
                   "large": create(home / "large", source, LARGE)}
        imported, generated = [], []
        for seed in SEEDS:
            imported.append(cold_join(home / "large", IMPORTED_SEED, f"viewer{seed}"))
            with scratch() as fresh:
                generated.append(cold_join(fresh, seed, "viewer"))
    return {**figures, "join_ms": median(run["ms"] for run in imported),
            "generated_join_ms": median(run["ms"] for run in generated),
            "server_mb": max(run["server_mb"] for run in imported)}
