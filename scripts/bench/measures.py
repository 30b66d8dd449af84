"""The sections of the benchmark. Each returns its figures: medians, where there are several."""

import csv
import json
import random
import subprocess
import time
from collections.abc import Callable, Iterable
from pathlib import Path
from statistics import median

import edited_worlds
import elevation
import building
import detail
import lighting
import load
import fourth_axis
import minecraft
import programs
import rival
import tracing
from programs import MEGABYTE, SEEDS, Json, bot, display, game, memory_mb, server, tool

REACHES = (4096, 8192, 16384, 32768, 65536, 131072)
REACH_ROUNDS = 10
FAR_SIGHT = ("--quality=low", "--reach=32768")
FLIGHT = Path(__file__).parents[2] / "data" / "paths" / "fly.txt"
FLIGHT_ONWARDS = "24, 3850, 1982, 120, 37, -10\n"  # as it was going, for 1,440 frames in all
FAR_EDITS = 200


def medians(runs: Iterable[Json]) -> Json:
    rows = list(runs)
    return {key: median(row[key] for row in rows)
            for key, value in rows[0].items() if isinstance(value, (int, float))}


def cold_join(seed: int, *flags: str) -> Json:
    with server(seed) as host, bot(host, "viewer", *flags) as viewer:
        view = viewer.do("wait")
        return {"ms": view["ms_since_start"], "wire_mb": view["bytes"] / MEGABYTE,
                "server_mb": memory_mb(host.pid), "bot_mb": memory_mb(viewer.process.pid)}


def cold_game(seed: int, screen: str, *flags: str) -> Json:
    with server(seed) as host:
        return {**game(host, screen, *flags), "server_mb": memory_mb(host.pid)}


def join() -> Json:
    return medians(cold_join(seed, "--quality=high") for seed in SEEDS * 3)


def frames() -> Json:
    """The two games take turns, so that a slow spell of the machine falls on both."""
    def turn(seed: int, screen: str) -> Json:
        return {"minetest": rival.play(seed, screen),
                "walk": cold_game(seed, screen, "--quality=low", "--bench=walk"),
                "stand": cold_game(seed, screen, "--quality=low", "--bench=stand"),
                "far_walk": cold_game(seed, screen, *FAR_SIGHT, "--bench=walk"),
                "far_stand": cold_game(seed, screen, *FAR_SIGHT, "--bench=stand")}

    with display() as screen:
        turns = [turn(seed, screen) for seed in SEEDS * 2]
        high = [cold_game(seed, screen, "--quality=high", "--bench=stand") for seed in SEEDS]
    return {**{name: medians(each[name] for each in turns) for name in turns[0]},
            "high": medians(high),
            "fps_by_turn": [[each["stand"]["fps"], each["minetest"]["stand_fps"],
                             each["walk"]["fps"], each["minetest"]["walk_fps"],
                             each["far_stand"]["fps"], each["far_walk"]["fps"]] for each in turns]}


def dry_flight(seed: int, *flags: str) -> Json:
    """The flight, twice as long, at 60 frames a second that the driver does not draw."""
    with server(seed) as host:
        path = host.home / "flight.txt"
        path.write_text(FLIGHT.read_text() + FLIGHT_ONWARDS)
        command = [str(programs.BUILD / "tests" / "tools" / "bench_dry"), host.address, *flags,
                   f"--bench={path}"]
        with programs.running(command, env=programs.environment(host.home),
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
            return json.loads(programs.read_line(process.stdout))


def flight() -> Json:
    # Our CPU time does not depend on the pixels, and fewer of them give more frames to time.
    flags = ["--quality=ultra", "--size=426x240", "--set=msaa=0", "--set=anisotropy=1",
             "--set=rich_shading=on"]
    with display() as screen:
        drawn = medians(cold_game(seed, screen, *flags, "--bench=fly") for seed in SEEDS)
    return {"drawn": drawn, "dry": medians(dry_flight(seed, *flags) for seed in SEEDS)}


def generator() -> Json:
    return medians({**tool("bench_generator", str(seed)),
                    "minetest_voxels_per_second": rival.generation(seed)} for seed in SEEDS)


def mesher() -> Json:
    return medians(tool("bench_mesh") for _ in range(3))


def reach() -> Json:
    """The reaches take turns: a doubling adds less time than a slow spell of the machine does."""
    turns = [{metres: cold_join(seed, "--quality=high", f"--reach={metres}") for metres in REACHES}
             for seed in SEEDS * REACH_ROUNDS]
    return {str(metres): medians(turn[metres] for turn in turns) for metres in REACHES}


def far_edit() -> Json:
    """From sending an edit until a still viewer 8 km away holds it."""
    times = []
    with server(SEEDS[0]) as host, bot(host, "builder") as builder:
        with bot(host, "viewer", "--quality=high") as viewer:
            viewer.do("tp 8000 100 0")
            viewer.do("wait")
            for edit in range(FAR_EDITS):
                material = "air" if edit % 2 else "brick"
                time.sleep(random.uniform(0, 0.1))
                start = time.monotonic()
                builder.send(f"fill 0 1800 0 1 2047 1 {material}")
                while viewer.do("get 0 1900 0")["material"] != material:
                    time.sleep(0.001)
                times.append((time.monotonic() - start) * 1000)
                builder.answer()
    times.sort()
    return {"ms_p50": median(times), "ms_p99": times[len(times) * 99 // 100 - 1]}


def globe_zoom(seed: int, screen: str) -> Json:
    """The worst frame at a swap and the worst that takes in a mesh, each over the usual."""
    with server(seed) as host:
        path = host.home / "globe.csv"
        game(host, screen, "--quality=low", "--bench=globe", f"--csv={path}")
        with path.open() as file:
            rows = [(row["level"], float(row["frame_ms"]), int(row["bytes_uploaded"]))
                    for row in csv.DictReader(file)]
    usual = {level: median(ms for other, ms, _ in rows if other == level)
             for level in {row[0] for row in rows}}
    swaps = [ms / max(usual[before], usual[level])
             for (before, _, _), (level, ms, _) in zip(rows, rows[1:]) if before != level]
    uploads = [ms / usual[level] for level, ms, uploaded in rows if uploaded > MEGABYTE]
    return {"swaps": len(swaps), "worst_swap_ratio": max(swaps), "worst_upload_ratio": max(uploads)}


def globe() -> Json:
    with display() as screen:
        return medians(globe_zoom(seed, screen) for seed in SEEDS)


SECTIONS: dict[str, Callable[[], Json]] = {
    "frames": frames,
    "join": join,
    "flight": flight,
    "generator": generator,
    "mesher": mesher,
    "reach": reach,
    "tracer": tracing.tracer,
    "photo": tracing.photo,
    "far_edit": far_edit,
    "lens": detail.lens,
    "town": detail.town,
    "save": lambda: tool("bench_save"),
    "big_world": edited_worlds.big_world,
    "elevation": elevation.elevation,
    "regions": minecraft.regions,
    "light": lighting.light,
    "lamps": edited_worlds.lamps,
    "fourth_axis": fourth_axis.measure,
    "tools": building.tools,
    "link": lambda: tool("bench_link"),
    "swarms": load.swarms,
    "idle": load.idle,
    "globe": globe,
    "soak": load.soak,
}
