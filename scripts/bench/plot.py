"""Draws the cost of a cold join against the reach, with gnuplot."""

import subprocess
from pathlib import Path

from programs import Json

PANELS = (("ms", "Time to the complete view, ms"), ("wire_mb", "On the wire, MB"),
          ("server_mb", "Server's memory, MB"))


def plot_reach(reach: Json, path: Path) -> None:
    tics = ", ".join(f"'{int(metres) // 1000}' {metres}" for metres in reach)
    script = [
        "set terminal svg size 900,270 font 'sans-serif,12' background 'white'",
        "set multiplot layout 1,3",
        f"set logscale x 2; set xtics ({tics}) nomirror; set xlabel 'Reach, km'",
        f"set xrange [{min(map(int, reach)) / 1.2}:{max(map(int, reach)) * 1.2}]",
        "set yrange [0:*]; set ytics nomirror; set border 3; set grid ytics; unset key",
    ]
    for key, title in PANELS:
        script += [f'set title "{title}"',
                   "plot '-' with linespoints pt 7 ps 0.6 lw 2 lc '#2a6fb0'",
                   *(f"{metres} {row[key]}" for metres, row in reach.items()), "e"]
    path.write_text(subprocess.check_output("gnuplot", input="\n".join(script), text=True))
