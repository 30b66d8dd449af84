"""What the figures are held against, and the table that shows it."""

from collections.abc import Callable
from dataclasses import dataclass

from programs import Json

FIRST_RELEASE_JOIN_MB = 1.17


@dataclass
class Target:
    measure: str
    value: Callable[[Json], float]
    unit: str
    bound: float
    at_least: bool = False


class NotRun(Exception):
    """The section that a figure comes from was left out."""


def section(figures: Json, name: str) -> Json:
    if name not in figures:
        raise NotRun
    return dict(figures[name])


def figure(path: str) -> Callable[[Json], float]:
    def read(figures: Json) -> float:
        name, *parts, key = path.split(".")
        figures = section(figures, name)
        for part in parts:
            figures = figures[part]
        return float(figures[key])
    return read


def ratio(above: str, below: str) -> Callable[[Json], float]:
    return lambda figures: figure(above)(figures) / figure(below)(figures)


def bend(key: str) -> Callable[[Json], float]:
    """What the later doublings of the reach add, over what as many earlier ones do."""
    def read(figures: Json) -> float:
        costs = [row[key] for row in section(figures, "reach").values()]
        return float((costs[-1] - costs[-3]) / (costs[2] - costs[0]))
    return read


def soak_growth(figures: Json) -> float:
    quarters = section(figures, "soak")["server_mb_by_quarter"]
    return float((quarters[3] / quarters[1] - 1) * 100)


def flight_targets(label: str, name: str) -> list[Target]:
    parts = (("terrain", "terrain", 0.5), ("entities", "entity", 0.5))
    return [Target(f"{label}, our CPU: {part}, p99", figure(f"flight.{name}.{key}_cpu_ms_p99"),
                   " ms", bound) for part, key, bound in parts]


def swarm_targets(label: str, name: str, edit_ms: float = 250) -> list[Target]:
    path = f"swarms.{name}."
    return [
        Target(f"{label}: dropped or refused",
               lambda figures: figure(path + "dropped")(figures) + figure(path + "failed")(figures),
               "", 0),
        Target(f"{label}: tick, p99", figure(path + "tick_ms_p99"), " ms", 25),
        Target(f"{label}: edit confirmed, p99", figure(path + "edit_ms_p99"), " ms", edit_ms),
        Target(f"{label}: server's memory", figure(path + "server_mb"), " MB", 1000),
    ]


TARGETS = [
    Target("Cold join, client at `low`: sooner than Minetest",
           ratio("frames.minetest.fill_ms", "frames.stand.fill_ms"), "×", 5, True),
    Target("Cold join, bot at `high`: sooner than Minetest",
           ratio("frames.minetest.fill_ms", "join.ms"), "×", 10, True),
    Target("Cold join, bot at `high`: time", figure("join.ms"), " ms", 2000),
    Target("Cold join, bot at `high`: on the wire", figure("join.wire_mb"), " MB", 1.5),
    Target("Frame rate at `low` over Minetest's, standing",
           ratio("frames.stand.fps", "frames.minetest.stand_fps"), "×", 2, True),
    Target("Frame rate at `low` over Minetest's, walking",
           ratio("frames.walk.fps", "frames.minetest.walk_fps"), "×", 2, True),
    Target("Frame rate at `low` with a 32 km reach over Minetest's, standing",
           ratio("frames.far_stand.fps", "frames.minetest.stand_fps"), "×", 2.5, True),
    Target("Frame rate at `low` with a 32 km reach over Minetest's, walking",
           ratio("frames.far_walk.fps", "frames.minetest.walk_fps"), "×", 2.5, True),
    Target("Level-0 voxels a second over Minetest's",
           ratio("generator.voxels_per_second", "generator.minetest_voxels_per_second"),
           "×", 50, True),
    Target("Generator: vector over scalar", figure("generator.vector_speedup"), "×", 4, True),
    Target("Generator: two threads over one",
           figure("generator.two_thread_speedup"), "×", 1.8, True),
    Target("Surface chunk: costliest level over level 0",
           figure("generator.worst_level_ratio"), "×", 1.5),
    Target("Reach, last two doublings over first two: time", bend("ms"), "×", 1.5),
    Target("Reach, last two doublings over first two: bytes", bend("wire_mb"), "×", 1.5),
    Target("Reach, last two doublings over first two: memory", bend("server_mb"), "×", 1.5),
    Target("Meshing a surface chunk, median", figure("mesher.mesh_us_p50"), " µs", 40),
    *flight_targets("`ultra` at 200 m/s on llvmpipe", "drawn"),
    *flight_targets("`ultra` at 200 m/s and 60 Hz", "dry"),
    Target("`ultra` at 200 m/s and 60 Hz, our CPU: receiving and merging, p99",
           figure("flight.dry.intake_cpu_ms_p99"), " ms", 1),
    Target("`ultra` at 200 m/s and 60 Hz: frames timed", figure("flight.dry.frames"), "", 1000,
           at_least=True),
    Target("Memory at `high` over Minetest's: server",
           ratio("frames.high.server_mb", "frames.minetest.server_mb"), "×", 1),
    Target("Memory at `high` over Minetest's: client",
           ratio("frames.high.peak_mb", "frames.minetest.client_mb"), "×", 1),
    *swarm_targets("1,000 bots over 50 km", "spread"),
    *swarm_targets("1,000 bots in a crowd", "crowd"),
    Target("1,000 bots in a crowd: views complete",
           figure("swarms.crowd.complete"), "", 1000, True),
    Target("1,000 bots in a crowd: sent to each from then on",
           figure("swarms.crowd.bytes_per_second_when_complete"), " B/s", 20000),
    *swarm_targets("2,000 bots joining at once", "rush", edit_ms=500),
    *swarm_targets("500 bots over 50 km", "half_spread"),
    *swarm_targets("200 bots in a crowd", "small_crowd"),
    Target("Idle server, share of a core", figure("idle.empty_percent"), "%", 1),
    Target("Soak: memory, last quarter over second", soak_growth, "%", 5),
    Target("An edit seen from 8 km, p99", figure("far_edit.ms_p99"), " ms", 250),
    Target("A 10× lens is sharp, worst of 24: time", figure("lens.worst_ms"), " ms", 1000),
    Target("A 10× lens is sharp, worst of 24: on the wire",
           figure("lens.worst_wire_mb"), " MB", 1.5),
    Target("A town of 2,000 houses at 8 km adds to a join",
           figure("town.worst_added_mb"), " MB", 1),
    Target("An untouched world's join, against the first release's", figure("join.wire_mb"),
           " MB", FIRST_RELEASE_JOIN_MB),
    Target("5 M edited voxels: listening", figure("save.base.listening_ms"), " ms", 1000),
    Target("5 M edited voxels: complete `high` view", figure("save.base.view_ms"), " ms", 5000),
    Target("Ten times the edits: time to the view",
           ratio("save.ten_times.view_ms", "save.base.view_ms"), "×", 10),
    Target("Ten times the edits: memory",
           ratio("save.ten_times.server_peak_mb", "save.base.server_peak_mb"), "×", 10),
    Target("36 km² dug out: from the start to a complete `high` view",
           figure("big_world.restart.ms"), " ms", 2000),
    Target("36 km² dug out: server memory", figure("big_world.restart.server_mb"), " MB", 300),
    Target("Importing Minecraft regions", figure("regions.large.chunks_per_second"), " chunks/s",
           2000, at_least=True),
    Target("Ten times the regions: time",
           ratio("regions.large.seconds", "regions.small.seconds"), "×", 10),
    Target("Ten times the regions: memory",
           ratio("regions.large.peak_mb", "regions.small.peak_mb"), "×", 1.2),
    Target("Cold `high` join on a Minecraft world, over a generated world's",
           ratio("regions.join_ms", "regions.generated_join_ms"), "×", 2),
    Target("Cold `high` join on a Minecraft world: server memory", figure("regions.server_mb"),
           " MB", 200),
    Target("Importing a 1° tile of elevation", figure("elevation.tile_seconds"), " s", 10),
    Target("Importing ten tiles, against one",
           ratio("elevation.ten_tiles_seconds", "elevation.tile_seconds"), "×", 10),
    Target("Cold `high` join on real land, against generated land",
           ratio("elevation.join_ms", "elevation.generated_join_ms"), "×", 2),
    Target("Cold `high` join on real land: server memory", figure("elevation.server_mb"), " MB",
           200),
    Target("100,000 lamps in view: added to a join", figure("lamps.added_mb"), " MB", 0.5),
    Target("Placing a lamp, the render thread's CPU, median", figure("light.lamp.ms_p50"),
           " ms", 0.5),
    Target("Placing a lamp, the render thread's CPU, p99", figure("light.lamp.ms_p99"), " ms", 0.5),
    Target("Frame rate lost at `low` by day since the first release, standing",
           figure("light.stand_loss_percent"), "%", 10),
    Target("Frame rate lost at `low` by day since the first release, walking",
           figure("light.walk_loss_percent"), "%", 10),
    Target("A step along w at `high`: on the wire", figure("fourth_axis.step.wire_mb"), " MB", 0.3),
    Target("A step along w at `high`: time", figure("fourth_axis.step.ms"), " ms", 100),
    Target("A turn at `high`: on the wire", figure("fourth_axis.turn.wire_mb"), " MB", 1.5),
    Target("A turn at `high`: time", figure("fourth_axis.turn.ms"), " ms", 500),
    Target("100 bots in 100 slices: dropped or refused", figure("fourth_axis.swarm.lost"), "", 0),
    Target("A join with the fourth axis off over on: server's CPU",
           ratio("fourth_axis.off.server_cpu_ms", "fourth_axis.on.server_cpu_ms"), "×", 1.05),
    Target("A paste of 10 M voxels is committed", figure("tools.paste_ms"), " ms", 1000),
    Target("A brush stroke shows, at a radius of 16 m", figure("tools.stroke_16_ms"), " ms", 100),
    Target("A brush stroke shows, at a radius of 64 m", figure("tools.stroke_64_ms"), " ms", 100),
    *(Target(f"Another's slowest edit, beside {use}", figure(f"tools.{name}_others_ms"), " ms", 100)
      for name, use in (("paste", "that paste"), ("mix", "10 M voxels of a mix"),
                        ("floor", "a floor of 4,096 by 4,096 m"))),
    Target("Bad link: edit while streaming over idle, p95", figure("link.p95_ratio"), "×", 2),
    Target("Tracer at `high`: frame rate over the raster's", figure("tracer.speed_up"), "×", 4,
           at_least=True),
    Target("Tracer at `high`: pool, worst seed", figure("tracer.worst_pool_mb"), " MB", 32),
    Target("Tracer: rays out of budget on ten seeds", figure("tracer.budget_misses"), "", 0),
    Target("A denoised 720p photo, worst seed", figure("photo.worst_seconds"), " s", 60),
    Target("Globe: frame at a swap over the usual", figure("globe.worst_swap_ratio"), "×", 2),
]


def table(figures: Json) -> str:
    """Markdown, with a row for each target whose sections have been run."""
    rows = ["| Measure | Result | Target | Met |", "|---|---|---|---|"]
    for target in TARGETS:
        try:
            value = target.value(figures)
        except NotRun:
            continue
        met = value >= target.bound if target.at_least else value <= target.bound
        shown = f"{value:.0f}" if abs(value) >= 100 else f"{value:.3g}"
        rows.append(f"| {target.measure} | {shown}{target.unit} | {'≥' if target.at_least else '≤'}"
                    f" {target.bound:g}{target.unit} | {'yes' if met else '**no**'} |")
    return "\n".join(rows)
