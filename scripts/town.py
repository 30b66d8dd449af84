#!/usr/bin/env python3
"""Has a bot build the town of docs/images/town-at-night.jpg, on the land around a place."""

import argparse
import json
import math
import random
import subprocess
from collections.abc import Iterator
from typing import Any

RADIUS = 900  # metres, of the houses; the roads go further
WALLS = ("plaster", "ochre_plaster", "rose_plaster", "brick")
FAIR = ("lamp_red", "lamp_green", "lamp_blue", "lamp_pink", "lamp_cyan", "lamp_violet")

Spot = tuple[float, float]


class Town:
    """Places are in metres east and south of its middle."""

    def __init__(self, bot: "subprocess.Popen[str]", x: int, z: int) -> None:
        self.bot = bot
        self.middle = (x, z)
        self.fills: list[str] = []
        self.ask(f"tp {x} 200 {z}")
        self.ask("wait")

    def ask(self, command: str) -> Any:
        assert self.bot.stdin and self.bot.stdout
        print(command, file=self.bot.stdin, flush=True)
        answer = json.loads(self.bot.stdout.readline())
        if not answer["ok"]:
            raise SystemExit(f"{command}: {answer['error']}")
        return answer

    def site(self, spot: Spot) -> tuple[int, int, int] | None:
        """The voxel on open ground there, if there is any."""
        x, z = (start + round(offset) for start, offset in zip(self.middle, spot))
        ground = self.ask(f"ground {x} {z}")
        is_open = ground["material"] != "water" and "leaves" not in ground["material"]
        return (x, math.ceil(ground["y"]), z) if is_open else None

    def street_lamp(self, spot: Spot, lamp: str, height: int = 6) -> None:
        if site := self.site(spot):
            x, y, z = site
            self.fills += [f"fill {x} {y - 2} {z} {x} {y + height} {z} iron",
                           f"set {x} {y + height + 1} {z} {lamp}"]

    def house(self, spot: Spot, walls: str, lamp: str) -> None:
        if site := self.site(spot):
            x, y, z = site
            self.fills += [f"fill {x - 4} {y - 3} {z - 3} {x + 4} {y + 5} {z + 3} {walls}",
                           f"fill {x - 5} {y + 6} {z - 4} {x + 5} {y + 6} {z + 4} roof_tile",
                           f"set {x} {y + 4} {z + 4} {lamp}"]


def road(bearing: float, length: float, spacing: float) -> Iterator[Spot]:
    for step in range(2, int(length / spacing)):
        along = step * spacing
        angle = bearing + 0.16 * math.sin(along / 260 + 3 * bearing)
        yield along * math.sin(angle), -along * math.cos(angle)


def scattered(lots: random.Random, count: int, radius: float, at: Spot = (0, 0)) -> Iterator[Spot]:
    for _ in range(count):
        angle, out = lots.uniform(0, math.tau), radius * lots.random() ** 0.8
        yield at[0] + out * math.cos(angle), at[1] + out * math.sin(angle)


def plan(town: Town) -> None:
    lots = random.Random(1)
    for bearing in range(7):
        for spot in road(bearing * math.tau / 7 + 0.3, 2000 if bearing % 2 else 1300, 40):
            town.street_lamp(spot, "lamp_orange")
    for spot in scattered(lots, 620, RADIUS):
        town.house(spot, lots.choice(WALLS), lots.choice(("lamp", "lamp", "lamp", "lamp_white")))
    for spot in scattered(lots, 60, 190, (420, 330)):
        town.street_lamp(spot, lots.choice(FAIR), 9)
    town.street_lamp((-420, -150), "lamp_red", 110)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("x", type=int)
    parser.add_argument("z", type=int)
    parser.add_argument("bot", nargs=argparse.REMAINDER, help="the bot's command line")
    arguments = parser.parse_args()
    with subprocess.Popen(arguments.bot, stdin=subprocess.PIPE, stdout=subprocess.PIPE,
                          text=True) as bot:
        town = Town(bot, arguments.x, arguments.z)
        plan(town)
        town.ask("tp 0 100 0")  # so that it is not sent the land again after each fill
        for fill in town.fills:
            town.ask(fill)


if __name__ == "__main__":
    main()
