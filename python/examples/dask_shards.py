"""Turns the boxes of a data set into masks on a Dask cluster.

    python dask_shards.py --scheduler tcp://head:8786 boxes.json --images photos --format coco --out masks

All other arguments go to `kerf-cli dataset segment`, or with --classifier to `kerf-cli predict`.
Every worker needs Kerf, and the same folders under the same
paths. Dask hands the shard of a worker that dies to another, and Kerf skips the pictures that were finished.
"""

import argparse
import os
import subprocess
import sys

from distributed import Client, as_completed

import kerf


def command(arguments: list[str]) -> list[str]:
    predicts = any(argument.partition("=")[0] == "--classifier" for argument in arguments)
    return [str(kerf.find_cli()), *(["predict"] if predicts else ["dataset", "segment"]), *arguments]


def segment(arguments: list[str], folder: str) -> subprocess.CompletedProcess[str]:
    return subprocess.run(command(arguments), cwd=folder, capture_output=True, text=True, check=False)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter, allow_abbrev=False)
    parser.add_argument("--scheduler", metavar="ADDRESS", help="the default is a cluster on this machine")
    parser.add_argument("--shards", type=int, default=16, metavar="N")
    options, arguments = parser.parse_known_args()

    with Client(options.scheduler) if options.scheduler else Client(dashboard_address=None) as client:
        # Dask gives each core a shard, so a shard takes one picture at a time.
        shards = [[*arguments, "--workers", "1", "--shard", f"{i + 1}/{options.shards}"] for i in range(options.shards)]
        futures = client.map(segment, shards, folder=os.getcwd(), pure=False)
        for done, future in enumerate(as_completed(futures), 1):
            trouble = future.exception() or (future.result().returncode and future.result().stderr.strip())
            print(f"{done} of {options.shards} shards ended" + (f": {trouble}" if trouble else ""), file=sys.stderr)

    # The last run merges. It also does what a shard missed, and lists every failure.
    return subprocess.run(command(arguments), check=False).returncode


if __name__ == "__main__":
    sys.exit(main())
