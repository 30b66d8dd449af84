"""The sections that measure the tracer and photos."""

import subprocess
import time
from statistics import median

from programs import (LONGEST_RUN, MEGABYTE, SEEDS, Json, Server, display, environment, game,
                      program, server)

FORTY_TIMES_FOV = 2.006  # degrees, against 70
BUDGET_SEEDS = range(1, 11)
STILL_PATH = "0, 0, 0, 0, 0, 0\n{seconds}, 0, 0, 0, 0, 0\n"


def still(host: Server, screen: str, seconds: float, *flags: str) -> Json:
    """Frames of the view that a newcomer faces, at `high`."""
    path = host.home / "still.txt"
    path.write_text(STILL_PATH.format(seconds=seconds))
    return game(host, screen, "--quality=high", "--time=10:00", f"--bench={path}", *flags)


def compare(seed: int, screen: str) -> Json:
    with server(seed) as host:
        raster = still(host, screen, 3, "--renderer=raster")
        bare = still(host, screen, 3, "--renderer=raster", "--set=msaa=0", "--set=anisotropy=1")
        traced = still(host, screen, 3, "--renderer=trace")
    steps = sum(level["steps"] for level in traced["trace"])
    return {"fps": traced["fps"], "raster_fps": raster["fps"], "unfiltered_raster_fps": bare["fps"],
            "speed_up": traced["fps"] / raster["fps"], "pool_mb": traced["pool_bytes"] / MEGABYTE,
            "steps_per_pixel": steps / (traced["width"] * traced["height"])}


def budget_misses(seed: int, screen: str) -> int:
    """With the usual lens and with one of 40 times, whose land is that of a 1080p picture."""
    with server(seed) as host:
        runs = [still(host, screen, 0.01, "--renderer=trace", "--size=1920x1080",
                      "--set=render_scale=0.25", f"--fov={fov}") for fov in (70, FORTY_TIMES_FOV)]
    return sum(level["budget_misses"] for run in runs for level in run["trace"])


def tracer() -> Json:
    with display() as screen:
        runs = [compare(seed, screen) for seed in SEEDS]
        misses = sum(budget_misses(seed, screen) for seed in BUDGET_SEEDS)
    return {**{key: median(run[key] for run in runs) for key in runs[0]},
            "worst_pool_mb": max(run["pool_mb"] for run in runs), "budget_misses": misses}


def photo_seconds(seed: int) -> float:
    with server(seed) as host:
        command = [program("farfield"), host.address, "--quality=high", "--size=1280x720",
                   "--time=10:00", f"--photo={host.home / 'photo.png'}"]
        start = time.monotonic()
        subprocess.run(command, env=environment(host.home), stderr=subprocess.DEVNULL, check=True,
                       timeout=LONGEST_RUN)
        return time.monotonic() - start


def photo() -> Json:
    return {"worst_seconds": max(photo_seconds(seed) for seed in SEEDS)}
