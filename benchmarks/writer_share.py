"""The writer's share of a run's CPU time, with local workers and with a Dask cluster on this machine.

    python benchmarks/writer_share.py [FOLDER]

Without a folder, 4,000 sensors are simulated.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import psutil
from distributed import LocalCluster
from processes import JIBAN, cpu_time_s, few_records, print_machine, run, show, simulate


def show_share(label, usage, cluster_cpu_s=0):
    cpu_s = usage.cpu_s + cluster_cpu_s
    share = usage.own_cpu_s / cpu_s
    show(label, f"{usage.wall_s:.1f} s, peak {usage.peak_mb:.0f} MB")
    show("  CPU", f"the writer {usage.own_cpu_s:.1f} of {cpu_s:.1f} s, {share:.1%}")
    show("  the writer becomes the limit at", f"{1 / share - 1:.1f} cores")


def main(folder, scratch):
    def jiban(files, *options):
        (database := scratch / "jiban.duckdb").unlink(missing_ok=True)
        return run(*JIBAN, "run", files, "--db", database, *options, watch=True)

    def cluster_cpu_s():
        """Of the workers, and of the scheduler, which runs in this process."""
        workers_s = sum(cpu_time_s(psutil.Process(nanny.pid)) for nanny in cluster.workers.values())
        return workers_s + time.process_time() - time.thread_time()  # this thread only watches

    print_machine()
    jiban(few_records(folder, 3, scratch / "three"), "--no-check")  # compiles the kernels, if need be
    show_share("local workers", jiban(folder))
    with LocalCluster(
        host="127.0.0.1", n_workers=os.cpu_count(), threads_per_worker=1, dashboard_address=None
    ) as cluster:
        before_s = cluster_cpu_s()
        usage = jiban(folder, "--scheduler", cluster.scheduler_address)
        show_share("Dask on loopback", usage, cluster_cpu_s() - before_s)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(Path(sys.argv[1]) if sys.argv[1:] else simulate(4000, name), Path(name))
