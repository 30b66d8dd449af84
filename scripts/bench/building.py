"""The section of the benchmark that uses the building tools."""

import statistics
import threading
import time

from programs import SEEDS, Bot, Json, bot, server

PASTE_SIZE = (250, 160, 250)  # ten million voxels
FLOOR_SIDE = 4096
SKY = 1800
STROKES = 9


def timed_ms(builder: Bot, *commands: str) -> float:
    start = time.monotonic()
    for command in commands:
        builder.do(command)
    return (time.monotonic() - start) * 1000


def beside_another(builder: Bot, other: Bot, command: str) -> Json:
    """Times a command, and the slowest of the edits that somebody else makes meanwhile."""
    waits: list[float] = []
    done = threading.Event()

    def keep_editing() -> None:
        while not done.is_set():
            waits.append(timed_ms(other, f"set 0 {SKY} 0 {('gold', 'brick')[len(waits) % 2]}"))

    thread = threading.Thread(target=keep_editing)
    thread.start()
    try:
        ms = timed_ms(builder, command)
    finally:
        done.set()
        thread.join()
    return {"ms": ms, "others_ms": max(waits)}


def select(builder: Bot, corner: tuple[int, ...], size: tuple[int, ...]) -> None:
    builder.do("say /pos1 {} {} {}".format(*corner))
    builder.do("say /pos2 {} {} {}".format(*(at + n - 1 for at, n in zip(corner, size))))


def tools_on(seed: int) -> dict[str, float]:
    with server(seed) as host, bot(host, "builder", "--quality=high") as builder, \
            bot(host, "other", "--reach=64") as other:
        x, y, z = (int(builder.do("where")[axis]) for axis in "xyz")
        builder.do("wait")
        strokes = {radius: statistics.median(
            timed_ms(builder, f"say /{('raise', 'lower')[i % 2]} {radius} {x} {y} {z}", "wait")
            for i in range(STROKES)) for radius in (16, 64)}
        select(builder, (x, y - 130, z), PASTE_SIZE)
        builder.do("say /copy")
        paste = beside_another(builder, other, f"say /paste {x} {SKY} {z}")
        builder.do("wait")
        mix = beside_another(builder, other, "say /set 70%stone,30%moss")
        builder.do("wait")
        select(builder, (x, SKY - 100, z), (FLOOR_SIDE, 1, FLOOR_SIDE))
        floor = beside_another(builder, other, "say /set brick")
    return {"stroke_16_ms": strokes[16], "stroke_64_ms": strokes[64],
            **{f"{name}_{key}": value for name, use in (("paste", paste), ("mix", mix),
                                                        ("floor", floor))
               for key, value in use.items()}}


def tools() -> Json:
    runs = [tools_on(seed) for seed in SEEDS]
    return {key: statistics.median(run[key] for run in runs) for key in runs[0]}
