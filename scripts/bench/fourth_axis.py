"""What it costs to step and turn into w, and to have the axis at all."""

import json
import subprocess
import time
from statistics import median

import programs
from programs import MEGABYTE, SEEDS, Bot, Json, Server, bot, cpu_seconds, memory_mb, server

AXIS_ON = "fourth_axis=on"
STEPS = 16
PAUSE_SECONDS = 0.2  # between steps, as with a held key
HOVER = 20  # metres above the spawn, so that no slope stops a step
SWARM_BOTS = 100
SWARM_SECONDS = 30
JOIN_ROUNDS = 5


def medians(rows: list[Json]) -> Json:
    return {key: median(row[key] for row in rows) for key in rows[0]}


def move(host: Server, viewer: Bot, command: str) -> Json:
    """From sending a command until the view is complete again."""
    before = viewer.do("wait")["bytes"]
    time.sleep(PAUSE_SECONDS)
    cpu, start = cpu_seconds(host.pid), time.monotonic()
    viewer.do(command)
    sent = time.monotonic()
    view = viewer.do("wait")
    return {"ms": (sent - start) * 1000 + view["ms"],
            "wire_mb": (view["bytes"] - before) / MEGABYTE,
            "server_cpu_ms": (cpu_seconds(host.pid) - cpu) * 1000}


def moves() -> Json:
    """Every step and turn goes to a slice that the server has not built."""
    steps, turns = [], []
    for seed in SEEDS:
        with server(seed, AXIS_ON) as host, bot(host, "viewer", "--quality=high") as viewer:
            at = viewer.do("where")
            viewer.do(f"tp {at['x']} {at['y'] + HOVER} {at['z']}")
            steps += [move(host, viewer, "shift 1") for _ in range(STEPS)]
            turns.append(move(host, viewer, "turn"))
    return {"step": medians(steps), "turn": medians(turns),
            "worst_step": {key: max(step[key] for step in steps) for key in steps[0]}}


def swarm() -> Json:
    with server(SEEDS[0], AXIS_ON) as host:
        command = [programs.program("farfield-bot"), host.address, "--quality=high",
                   f"--count={SWARM_BOTS}", f"--slices={SWARM_BOTS}", f"--seconds={SWARM_SECONDS}"]
        run = subprocess.run(command, env=programs.environment(host.home), stdout=subprocess.PIPE,
                             timeout=programs.LONGEST_RUN, check=False)
        summary = json.loads(run.stdout)
        return {**summary, "lost": summary["dropped"] + summary["failed"],
                "server_mb": memory_mb(host.pid)}


def cold_join(seed: int, *settings: str) -> Json:
    with server(seed, *settings) as host, bot(host, "viewer", "--quality=high") as viewer:
        return {"ms": viewer.do("wait")["ms_since_start"],
                "server_cpu_ms": cpu_seconds(host.pid) * 1000}


def joins() -> Json:
    """They take turns, so that a slow spell of the machine falls on both."""
    pairs = [(cold_join(seed), cold_join(seed, AXIS_ON)) for seed in SEEDS * JOIN_ROUNDS]
    return {"off": medians([off for off, _ in pairs]), "on": medians([on for _, on in pairs])}


def measure() -> Json:
    return {**moves(), **joins(), "swarm": swarm()}
