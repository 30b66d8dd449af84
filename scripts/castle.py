#!/usr/bin/env python3
"""Prints the commands with which a bot builds the castle of docs/images/telescope.jpg."""

import argparse
import math

WALL = "quartz"
ROOF = "blue_tile"
FOOTING = "stone_brick"
WINDOW = "obsidian"
FOOTING_DEPTH = 70


class Site:
    """Metres from the middle of the courtyard: x along the front, and z out of it, to the east."""

    def __init__(self, x: int, y: int, z: int) -> None:
        self.origin = (x, y, z)

    def box(self, xs: tuple[int, int], ys: tuple[int, int], zs: tuple[int, int],
            material: str) -> None:
        corners = [start + span[end] for end in (0, 1)
                   for start, span in zip(self.origin, (zs, ys, xs))]
        print("fill", *corners, material)

    def cylinder(self, x: int, z: int, radius: float, ys: tuple[int, int], material: str) -> None:
        # The longest rectangle of each width.
        lengths = {int(math.sqrt(radius**2 - row**2)): row for row in range(int(radius) + 1)}
        for width, length in lengths.items():
            self.box((x - width, x + width), ys, (z - length, z + length), material)

    def tower(self, x: int, z: int, radius: int, height: int, roof: str = ROOF) -> None:
        self.cylinder(x, z, radius + 1.5, (-FOOTING_DEPTH, 3), FOOTING)
        self.cylinder(x, z, radius + 0.5, (4, height), WALL)
        self.cylinder(x, z, radius + 1.5, (height - 7, height), WALL)
        self.cylinder(x, z, radius + 1.5, (height - 8, height - 8), "sandstone_brick")
        for y in (*range(14, height - 14, 13), height - 5):
            reach = radius + (y == height - 5)
            self.box((x, x), (y, y + 2), (z - reach, z + reach), WINDOW)
            self.box((x - reach, x + reach), (y, y + 2), (z, z), WINDOW)
        top = height + 1
        for step in range(radius + 3):
            rise = 1 if step == 0 else 3
            self.cylinder(x, z, radius + 2.5 - step, (top, top + rise - 1), roof)
            top += rise
        self.box((x, x), (top, top + 7), (z, z), "gold")
        self.box((x + 1, x + 6), (top + 4, top + 7), (z, z), "red_planks")

    def hall(self, xs: tuple[int, int], zs: tuple[int, int], height: int, roof: str) -> None:
        self.box(xs, (0, height), zs, WALL)
        for y in range(8, height - 4, 8):
            for x in range(xs[0] + 3, xs[1] - 2, 5):
                self.box((x, x + 1), (y, y + 3), zs, WINDOW)
        for step in range((zs[1] - zs[0]) // 2 + 2):
            ys = (height + 1 + 3 * step // 2, height + 2 + 3 * step // 2)
            self.box((xs[0] - 1, xs[1] + 1), ys, (zs[0] - 1 + step, zs[1] + 1 - step), roof)

    def terrace(self, half_x: int, half_z: int, height: int) -> None:
        xs, zs = (-half_x, half_x), (-half_z, half_z)
        self.box(xs, (0, 140), zs, "air")
        self.box(xs, (-FOOTING_DEPTH, 3), zs, FOOTING)
        self.box(xs, (4, height + 2), zs, WALL)
        self.box((1 - half_x, half_x - 1), (height - 1, height + 2), (1 - half_z, half_z - 1),
                 "air")
        for x in range(2 - half_x, half_x, 4):
            self.box((x, x + 1), (height + 1, height + 2), zs, "air")
        for z in range(2 - half_z, half_z, 4):
            self.box(xs, (height + 1, height + 2), (z, z + 1), "air")
        for x in range(8 - half_x, half_x, 13):
            self.box((x, x + 2), (-FOOTING_DEPTH, height - 5), (half_z, half_z + 1), FOOTING)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for axis in "xyz":
        parser.add_argument(axis, type=int)
    site = Site(**vars(parser.parse_args()))
    site.terrace(62, 32, 16)
    site.hall((-38, 14), (-12, 10), 56, ROOF)
    site.hall((15, 48), (-6, 12), 38, "roof_tile")
    site.hall((-18, 10), (12, 26), 30, "roof_tile")
    for x in (-62, 62):
        for z in (-32, 32):
            site.tower(x, z, 6, 34, "roof_tile")
    for x, z, radius, height in ((-38, 10, 5, 72), (-38, -12, 4, 66), (14, 10, 4, 66),
                                 (48, 12, 4, 54), (-10, -14, 8, 104), (1, -7, 3, 92),
                                 (30, -14, 6, 78)):
        site.tower(x, z, radius, height)


if __name__ == "__main__":
    main()
