"""The time and memory of the commands on long tables.

Run `python benchmarks/applications.py [ROWS]` on Linux. The long table has ten million rows unless told otherwise.
"""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

SHORT, MIDDLING = 100_000, 1_000_000
COMMANDS = ["cdf --table table.csv --output results.csv", "tolerance table.csv --column x --by lot"]

PANDAS = """
import pandas, nctdist
table = pandas.read_csv("table.csv")
table["cdf"] = nctdist.cdf(table.x, table.df, table.nc)
table.to_csv("results.csv", index=False)
"""

# Linux starts a child's peak memory at its parent's, so the child reads the figure for its own address space.
MEASURED = """
import sys, time
exec(sys.argv[1])
print(time.process_time(), next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""


def tables(rows: int) -> None:
    rng = np.random.default_rng(0)
    points = rng.uniform([-2, 2, -2], [8, 100, 8], (SHORT, 3))
    block = "".join(f"L{i % 20},{x:.4f},{df:.0f},{nc:.4f}\n" for i, (x, df, nc) in enumerate(points))
    with tempfile.TemporaryDirectory() as folder:
        for size in SHORT, MIDDLING, rows:
            with Path(folder, "table.csv").open("w") as file:
                file.writelines(["lot,x,df,nc\n", *[block] * (size // SHORT)])
            programs = {line: f"from nctdist._cli import main; assert not main({line.split()})" for line in COMMANDS}
            for name, program in (programs | ({"the first, with pandas": PANDAS} if size == MIDDLING else {})).items():
                runs = [measure(program, folder) for _ in range(3 if size <= MIDDLING else 1)]
                print("{:45} {:>10,} rows  {:6.1f} s  {:4.0f} MiB".format(name, size, *min(runs)))


def measure(program: str, folder: str) -> tuple[float, float]:
    command = [sys.executable, "-c", MEASURED, program]
    *_, seconds, memory = subprocess.check_output(command, cwd=folder, stderr=subprocess.DEVNULL).split()
    return float(seconds), int(memory) / 1024


if __name__ == "__main__":
    os.environ["NCTDIST_NUM_THREADS"] = "1"
    tables(int(sys.argv[1]) if sys.argv[1:] else 10_000_000)
