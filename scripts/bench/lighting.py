"""What light costs: placing a lamp, and `low`'s frame rate by day beside the first release's."""

import os
import subprocess
from pathlib import Path
from statistics import median

import programs
from programs import BUILD, SEEDS, Json

FIRST_RELEASE = "1fcc59a"
ROUNDS = 2


def build_first_release() -> Path:
    """From the git history, optimised as it was released. Returns its build folder."""
    folder = BUILD / "bench-release"
    if not (folder / "Makefile").exists():
        archive = subprocess.check_output(["git", "archive", FIRST_RELEASE])
        folder.mkdir(exist_ok=True)
        subprocess.run(["tar", "-x", "-C", str(folder)], input=archive, check=True)
    subprocess.run(["make", "-s", "-C", str(folder), "WARNINGS=-w", "all"], check=True,
                   env={"PATH": os.environ["PATH"]}, stdout=subprocess.DEVNULL)
    return folder / "build"


def light() -> Json:
    """Both clients play on the released server, so that they draw the same land."""
    release = build_first_release()
    shares: dict[str, list[float]] = {"stand": [], "walk": []}
    with programs.display() as screen:
        for turn, seed in enumerate(SEEDS * ROUNDS):
            with programs.scratch() as home, programs.server_in(home, seed, build=release) as host:
                for path, found in shares.items():
                    order = (release, BUILD) if turn % 2 else (BUILD, release)
                    fps = {build: programs.game(host, screen, "--quality=low", f"--bench={path}",
                                                build=build)["fps"] for build in order}
                    found.append(fps[BUILD] / fps[release])
    return {"lamp": programs.tool("bench_light"), "shares": shares,
            **{f"{path}_loss_percent": (1 - median(found)) * 100 for path, found in shares.items()}}
