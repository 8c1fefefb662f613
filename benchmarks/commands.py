"""The processor time and peak memory of the commands on long tables."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np
from pages import table

ROWS = (100_000, 1_000_000, 4_000_000)
COMMAND = "from nctdist._cli import main; assert not main({!r}.split())"
PANDAS = """
import pandas, nctdist
table = pandas.read_csv("table.csv")
table["cdf"] = nctdist.cdf(table.x, table.df, table.nc)
table.to_csv("results.csv", index=False)
"""
PROGRAMS = {
    "`cdf --table`, to a CSV file": COMMAND.format("cdf --table table.csv --output results.csv"),
    "The same with pandas's `read_csv` and `to_csv`": PANDAS,
    "`tolerance --by`, with 20 groups and its checks": COMMAND.format("tolerance table.csv --column x --by lot"),
}

# Linux starts a child's peak memory at its parent's, so the child reads the figure for its own address space.
MEASURED = """
import sys, time
exec(sys.argv[1])
print(time.process_time(), next(line for line in open("/proc/self/status") if line.startswith("VmHWM")).split()[1])
"""


def measure(program: str, folder: str) -> tuple[float, float]:
    command, variables = [sys.executable, "-c", MEASURED, program], os.environ | {"NCTDIST_NUM_THREADS": "1"}
    *_, seconds, memory = subprocess.check_output(command, cwd=folder, env=variables, stderr=subprocess.DEVNULL).split()
    return float(seconds), int(memory) / 1024


def sections() -> dict[str, str]:
    points = np.random.default_rng(0).uniform([-2, 2, -2], [8, 100, 8], (ROWS[0], 3))
    block = "".join(f"L{i % 20},{x:.4f},{df:.0f},{nc:.4f}\n" for i, (x, df, nc) in enumerate(points))
    rows = {name: [name] for name in PROGRAMS}
    with tempfile.TemporaryDirectory() as folder:
        for size in ROWS:
            with Path(folder, "table.csv").open("w") as file:
                file.writelines(["lot,x,df,nc\n", *[block] * (size // ROWS[0])])
            for name, program in PROGRAMS.items():
                runs = [measure(program, folder) for _ in range(1 if size == ROWS[-1] else 2)]
                rows[name].append("{:.1f} s, {:.0f} MiB".format(*min(runs)))
    return {"commands": table(["Four columns", *(f"{size:,} rows" for size in ROWS)], rows.values())}
