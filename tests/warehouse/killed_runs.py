"""Run by `test_faults`: `killed_runs.py DOWNLOADS FOLDER N` leaves N databases, each killed at another moment.

It forks after a first run, so that the moments fall in the work and not in Python's start.
"""

import os
import signal
import sys
import time
from dataclasses import replace
from pathlib import Path

import small_network
from warehouses import TwoInThisProcess, build

from jiban.etl import load
from jiban.warehouse import steps

# Small batches, as many as a large run has.
load._TASK_BYTES, load._BATCH_CHANNELS = 1, 12
SMALL_STEPS = [replace(step, batch_size=7) for step in steps.read_steps()]
steps.read_steps = lambda: SMALL_STEPS

downloads, folder, n_moments = sys.argv[1], Path(sys.argv[2]), int(sys.argv[3])


def run(name, side_by_side=True):
    workers = TwoInThisProcess() if side_by_side else None
    build(folder / name, downloads, settings=small_network.SETTINGS, workers=workers)


run("warm-up.db")
started = time.perf_counter()
run("timed.db")
whole_s = time.perf_counter() - started

for moment in range(n_moments):
    if not (pid := os.fork()):
        run(f"{moment}.duckdb", side_by_side=moment % 3 != 1)
        os._exit(0)
    time.sleep(whole_s * (moment + 1) / (n_moments + 1))
    os.kill(pid, signal.SIGKILL)
    os.waitpid(pid, 0)
