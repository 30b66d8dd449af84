#!/usr/bin/python3
"""Fails if the includes below the given folders lead from a folder back to itself.

A folder stands for all that is below it, except towards its own subfolders: there it is its files.
Usage, from the top of the tree: include_circles.py FOLDER...
"""

import re
import sys
from collections import defaultdict
from collections.abc import Iterator
from graphlib import CycleError, TopologicalSorter
from os.path import commonprefix
from pathlib import Path

INCLUDE = re.compile(r'\s*#\s*include\s*"([^"]+)"')

# For each folder, the folders that it includes, and the lines that do it.
Graph = dict[Path, dict[Path, list[str]]]


def parting(one: Path, other: Path) -> tuple[Path, Path]:
    """The two folders, each cut off just below where their paths part."""
    depth = len(commonprefix([one.parts, other.parts])) + 1
    return Path(*one.parts[:depth]), Path(*other.parts[:depth])


def read_graph(folders: list[str]) -> Graph:
    graph: Graph = defaultdict(lambda: defaultdict(list))
    for file in sorted(file for folder in folders for file in Path(folder).rglob("*.[ch]")):
        for number, line in enumerate(file.read_text().splitlines(), 1):
            if match := INCLUDE.match(line):
                user, used = parting(file.parent, Path(match[1]).parent)
                if user != used:
                    graph[user][used].append(f"{file}:{number}: {line.strip()}")
    return graph


def circles(graph: Graph) -> Iterator[str]:
    """Describes a circle, breaks it where it has the fewest includes, and looks for another."""
    while True:
        try:
            TopologicalSorter(graph).prepare()
            return
        except CycleError as error:
            circle = error.args[1][::-1]
        steps = list(zip(circle, circle[1:]))
        yield "\n  ".join([f"a circle of includes, {' -> '.join(map(str, circle))}:",
                           *(line for user, used in steps for line in graph[user][used])])
        user, used = min(steps, key=lambda step: len(graph[step[0]][step[1]]))
        del graph[user][used]


if __name__ == "__main__":
    sys.exit("\n".join(circles(read_graph(sys.argv[1:]))) or None)
