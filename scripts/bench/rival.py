"""Measures Minetest at its defaults, through two small mods, with its outside connections off."""

import json
import shutil
import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from programs import BUILD, Json, environment, memory_mb, running, scratch

INSTALLED_SERVER = Path("/usr/lib/minetest/minetestserver")
UNPACKED_SERVER = BUILD / "minetest-server" / INSTALLED_SERVER.relative_to("/")
SERVER = str(INSTALLED_SERVER if INSTALLED_SERVER.exists() else UNPACKED_SERVER)
CLIENT = "/usr/games/minetest"
MODS = Path(__file__).parent / "minetest"
PATIENCE = 180  # seconds
QUIET_SECONDS = 8  # without a new block, after which the view counts as complete
COMPLETE_SHARE = 0.99  # of the final blocks: the last stragglers are not held against it
FRAME_SECONDS = 8

SETTINGS: dict[str, object] = {
    "bind_address": "127.0.0.1",
    "ipv6_server": "false",
    "enable_ipv6": "false",
    "server_announce": "false",
    "serverlist_url": "",
    "contentdb_url": "",
    "update_information_url": "",
    "update_last_checked": "disabled",
    "enable_remote_media_server": "false",
    "mg_name": "v7",
    "enable_damage": "false",
    "time_speed": "0",
    "world_start_time": "9000",
    "csm_restriction_flags": "0",
    "enable_client_modding": "true",
    "screen_w": "1280",
    "screen_h": "720",
    "fps_max": "1000",
    "fps_max_unfocused": "1000",
    "autojump": "true",
    "enable_sound": "false",
}


def write_settings(home: Path, name: str, **more: object) -> str:
    path = home / name
    path.write_text("".join(f"{key} = {value}\n" for key, value in {**SETTINGS, **more}.items()))
    return str(path)


def reports(log: Path) -> list[Json]:
    """What the mods have logged so far."""
    lines = log.read_text(errors="replace").split("\n")[:-1] if log.exists() else []
    return [json.loads(line.split("BENCH ")[1]) for line in lines if "BENCH " in line]


def waiting(what: str) -> Iterator[None]:
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        yield
        time.sleep(0.25)
    raise RuntimeError(f"Minetest took over {PATIENCE} s {what}")


@contextmanager
def server(home: Path, seed: int, **settings: object) -> Iterator[tuple[int, int]]:
    """Gives its process id and its port."""
    with socket.socket(socket.AF_INET, socket.SOCK_DGRAM) as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    mod = home / "world" / "worldmods" / "bench"
    mod.mkdir(parents=True)
    shutil.copy(MODS / "server.lua", mod / "init.lua")
    (mod / "mod.conf").write_text("name = bench\n")
    log = home / "server.log"
    command = [SERVER, "--world", str(home / "world"), "--gameid", "minetest", "--port", str(port),
               "--logfile", str(log), "--config",
               write_settings(home, "server.conf", fixed_map_seed=seed, **settings)]
    with running(command, env=environment(home), stdout=subprocess.DEVNULL,
                 stderr=subprocess.DEVNULL) as process:
        for _ in waiting("to start"):
            if reports(log):
                break
        yield process.pid, port


def generation(seed: int) -> float:
    """Voxels a second, on one thread."""
    with scratch() as home, server(home, seed, num_emerge_threads=1, bench_generate="true"):
        for _ in waiting("to generate"):
            last = reports(home / "server.log")[-1]
            if "voxels" in last:
                break
    return float(last["voxels"] / last["seconds"])


def await_view(log: Path) -> float:
    """Seconds from its first frame in the world until it holds its view's blocks."""
    for _ in waiting("to fill its view"):
        samples = reports(log)
        most = max((sample["blocks"] for sample in samples), default=0)
        enough = [sample for sample in samples if sample["blocks"] >= COMPLETE_SHARE * most]
        if most and samples[-1]["seconds"] > enough[0]["seconds"] + QUIET_SECONDS:
            break
    return float(enough[0]["seconds"])


def frame_rate(log: Path) -> tuple[float, float]:
    """Frames a second and metres walked, over the next few seconds."""
    first = reports(log)[-1]
    time.sleep(FRAME_SECONDS)
    last = reports(log)[-1]
    rate = (last["frames"] - first["frames"]) / (last["seconds"] - first["seconds"])
    return rate, last["walked"] - first["walked"]


def play(seed: int, screen: str) -> Json:
    with scratch() as home, server(home, seed) as (server_pid, port):
        mods = home / ".minetest" / "clientmods"
        (mods / "bench").mkdir(parents=True)
        shutil.copy(MODS / "client.lua", mods / "bench" / "init.lua")
        (mods / "bench" / "mod.conf").write_text("name = bench\n")
        (mods / "mods.conf").write_text("load_mod_bench = true\n")
        log = home / "client.log"
        command = [CLIENT, "--go", "--address", "127.0.0.1", "--port", str(port), "--name", "bench",
                   "--logfile", str(log), "--config", write_settings(home, "client.conf")]
        variables = environment(home, screen)
        with running(command, env=variables, stdout=subprocess.DEVNULL,
                     stderr=subprocess.DEVNULL) as client:
            figures = {"fill_ms": await_view(log) * 1000, "stand_fps": frame_rate(log)[0],
                       "server_mb": memory_mb(server_pid), "client_mb": memory_mb(client.pid)}
            # Without a window manager nothing gives it the keyboard.
            subprocess.run(["xdotool", "search", "--name", "Minetest", "windowfocus", "--sync",
                            "sleep", "1", "keydown", "w"], env=variables, check=True, timeout=30)
            figures["walk_fps"], figures["walked_m"] = frame_rate(log)
            subprocess.run(["xdotool", "keyup", "w"], env=variables, check=True, timeout=30)
    return figures
