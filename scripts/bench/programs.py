"""Starts Farfield's programs for the benchmarks, on loopback, and reads their costs."""

import json
import os
import re
import subprocess
import tempfile
import threading
import urllib.request
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

BUILD = Path(os.environ.get("BUILD", "build")).resolve()
SEEDS = (1, 2, 3)
MEGABYTE = 1e6
LONGEST_RUN = 600  # seconds, for a tool or the game

Json = dict[str, Any]


def program(name: str, build: Path = BUILD) -> str:
    return str(build / "bin" / name)


def tool(name: str, *arguments: str) -> Json:
    """Runs one of tests/tools, which prints a JSON object."""
    command = [str(BUILD / "tests" / "tools" / name), *arguments]
    return json.loads(subprocess.check_output(command, timeout=LONGEST_RUN))


@contextmanager
def scratch() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="farfield-bench-") as folder:
        yield Path(folder)


def environment(home: Path, display: str | None = None) -> dict[str, str]:
    """Keeps a run apart from the user's own settings, worlds and screen."""
    variables = {"PATH": os.environ["PATH"], "HOME": str(home), "LIBGL_ALWAYS_SOFTWARE": "1"}
    # Compiled shaders are kept from run to run, as a player's would be.
    variables["MESA_SHADER_CACHE_DIR"] = str(BUILD / "bench-shaders")
    if display:
        variables["DISPLAY"] = display
    return variables


@contextmanager
def running(command: Sequence[str], **options: Any) -> Iterator["subprocess.Popen[str]"]:
    with subprocess.Popen(command, text=True, **options) as process:
        try:
            yield process
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()


def read_line(stream: IO[str] | None) -> str:
    line = stream.readline() if stream else ""
    if not line:
        raise RuntimeError("a program ended before it answered")
    return line.strip()


def memory_mb(pid: int, field: str = "VmHWM") -> float:
    """Resident memory: at its peak, or with the field VmRSS, now."""
    found = re.search(rf"{field}:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())
    return int(found[1]) * 1024 / MEGABYTE if found else 0.0


def cpu_seconds(pid: int) -> float:
    threads = Path(f"/proc/{pid}/task").glob("*/schedstat")
    return sum(int(thread.read_text().split()[0]) for thread in threads) / 1e9


@contextmanager
def display() -> Iterator[str]:
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-nolisten", "tcp"]
    with running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as xvfb:
        yield ":" + read_line(xvfb.stdout)


@dataclass
class Server:
    pid: int
    address: str
    home: Path

    def metrics(self) -> dict[str, float]:
        url = re.findall(r"http://127\.0\.0\.1:\d+/metrics", (self.home / "log").read_text())[0]
        direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        with direct.open(url, timeout=10) as page:
            lines = page.read().decode().splitlines()
        pairs = (line.rsplit(" ", 1) for line in lines if line.startswith("farfield_"))
        return {name.removeprefix("farfield_"): float(value) for name, value in pairs}


@contextmanager
def server_in(home: Path, seed: int, *settings: str, build: Path = BUILD) -> Iterator[Server]:
    """A server on the world in a folder, on which everybody is an operator."""
    command = [program("farfield-server", build), f"--seed={seed}", "--port=0"]
    for setting in ("default_role=operator", "max_per_address=1000", *settings):
        command += ["--set", setting]
    with (home / "log").open("w") as log:
        with running(command, cwd=home, env=environment(home), stdin=subprocess.DEVNULL,
                     stdout=subprocess.PIPE, stderr=log) as process:
            yield Server(process.pid, read_line(process.stdout).split()[-1], home)


@contextmanager
def server(seed: int, *settings: str) -> Iterator[Server]:
    """A cold server on a new world."""
    with scratch() as home, server_in(home, seed, *settings) as host:
        yield host


@dataclass
class Bot:
    process: "subprocess.Popen[str]"

    def send(self, command: str) -> None:
        print(command, file=self.process.stdin, flush=True)

    def answer(self) -> Json:
        answer = json.loads(read_line(self.process.stdout))
        if not answer["ok"]:
            raise RuntimeError(f"a bot failed: {answer['error']}")
        return answer

    def do(self, command: str) -> Json:
        self.send(command)
        return self.answer()


@contextmanager
def bot(host: Server, name: str, *flags: str) -> Iterator[Bot]:
    command = [program("farfield-bot"), host.address, "--name", name, *flags]
    with running(command, env=environment(host.home), stdin=subprocess.PIPE,
                 stdout=subprocess.PIPE) as process:
        yield Bot(process)


def game(host: Server, screen: str, *flags: str, build: Path = BUILD) -> Json:
    """Runs `farfield --bench`, and adds the client's peak memory to its figures."""
    command = [program("farfield", build), host.address, "--size=1280x720", *flags]
    log = host.home / "game.log"
    with log.open("w") as file, running(command, env=environment(host.home, screen),
                                        stdout=subprocess.PIPE, stderr=file) as process:
        watchdog = threading.Timer(LONGEST_RUN, process.kill)
        watchdog.start()
        _, status, usage = os.wait4(process.pid, 0)
        watchdog.cancel()
        if status != 0:
            raise RuntimeError(f"the game failed:\n{log.read_text()}")
        return {**json.loads(read_line(process.stdout)),
                "peak_mb": usage.ru_maxrss * 1024 / MEGABYTE}
