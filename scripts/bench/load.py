"""The sections that put a server under the load of many bots, or of none."""

import json
import subprocess
import time
from collections.abc import Callable
from statistics import median

import programs
from programs import SEEDS, Json, Server, bot, memory_mb, server

IDLE_SECONDS = 10
SOAK_SECONDS = 20 * 60

# Seconds, and flags. The crowd has time for its views to become complete.
SWARMS = {
    "spread": (60, "--count=1000 --spread=50000"),
    "crowd": (120, "--count=1000 --spread=200"),
    "rush": (60, "--count=2000 --spread=50000 --ramp=0"),
    "half_spread": (60, "--count=500 --spread=50000"),
    "small_crowd": (60, "--count=200 --spread=60"),
}


def run_swarm(host: Server, seconds: int, *flags: str, watch: Callable[[], None]) -> Json:
    command = [programs.program("farfield-bot"), host.address, "--quality=medium",
               f"--seconds={seconds}", *flags]
    with programs.running(command, stdout=subprocess.PIPE,
                          env=programs.environment(host.home)) as swarm:
        cpu_seconds = 0.0
        while swarm.poll() is None:
            cpu_seconds = programs.cpu_seconds(swarm.pid)
            watch()
            time.sleep(1)
        return {**json.loads(programs.read_line(swarm.stdout)), "bot_cores": cpu_seconds / seconds}


def swarm(seconds: int, *flags: str) -> Json:
    """A witness, which is a whole client, is there first and chats once a second."""
    chat_ms: list[float] = []

    def chat() -> None:
        start = time.monotonic()
        witness.do("say hello")
        chat_ms.append((time.monotonic() - start) * 1000)

    with server(SEEDS[0], "metrics_port=auto", "max_players=2001", "max_per_address=2001") as host:
        with bot(host, "witness") as witness:
            summary = run_swarm(host, seconds, *flags, watch=chat)
        return {**summary, "server_mb": memory_mb(host.pid), "slowest_chat_ms": max(chat_ms),
                "server_cores": programs.cpu_seconds(host.pid) / seconds,
                "tick_ms_p99": host.metrics()['tick_seconds{quantile="0.99"}'] * 1000}


def swarms() -> Json:
    return {name: swarm(seconds, *flags.split()) for name, (seconds, flags) in SWARMS.items()}


def idle() -> Json:
    def percent(host: Server) -> float:
        before = programs.cpu_seconds(host.pid)
        time.sleep(IDLE_SECONDS)
        return (programs.cpu_seconds(host.pid) - before) / IDLE_SECONDS * 100

    with server(SEEDS[0]) as host:
        empty = percent(host)
        with bot(host, "viewer", "--quality=high") as viewer:
            viewer.do("wait")
            return {"empty_percent": empty, "one_player_percent": percent(host)}


def soak() -> Json:
    samples: list[float] = []
    with server(SEEDS[0], "cache_mb=64") as host:
        summary = run_swarm(host, SOAK_SECONDS, "--count=30", "--spread=400000", "--churn=20",
                            watch=lambda: samples.append(memory_mb(host.pid, "VmRSS")))
    quarter = len(samples) // 4
    return {**summary, "server_mb_by_quarter":
            [median(samples[i * quarter:(i + 1) * quarter]) for i in range(4)]}
