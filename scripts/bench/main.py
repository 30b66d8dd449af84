"""Measures Farfield beside Minetest, and prints a table and then JSON."""

import argparse
import json
import os
import re
import sys
from pathlib import Path

from measures import SECTIONS
from plot import plot_reach
from programs import BUILD, Json
from targets import table


def machine() -> Json:
    model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return {"cpu": model[1] if model else "unknown", "cores": len(os.sched_getaffinity(0))}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sections", nargs="*", metavar="SECTION",
                        help=f"any of {', '.join(SECTIONS)}; by default all")
    names = parser.parse_args().sections or list(SECTIONS)
    for name in set(names) - set(SECTIONS):
        parser.error(f"there is no section '{name}'; there are {', '.join(SECTIONS)}")

    figures = {"machine": machine()}
    for name in names:
        print(f"measuring: {name}", file=sys.stderr, flush=True)
        figures[name] = SECTIONS[name]()
        (BUILD / "bench.json").write_text(json.dumps(figures, indent=2) + "\n")
    if "reach" in figures:
        plot_reach(figures["reach"], BUILD / "reach.svg")
    print(table(figures))
    print(json.dumps(figures))


if __name__ == "__main__":
    main()
