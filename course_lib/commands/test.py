"""Run every check, as a queue of jobs that keeps each core busy."""

import argparse
import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from typing import NamedTuple

from joblib import cpu_count

from .places import checkout, lessons

CHECKS = ("ruff", "javascript", "mypy", "pytest", "nbval", "browser")
MOST_AT_ONCE = 4  # more would only wait for the longest job
PYTEST = "pytest -q -rfEs"  # lists what failed, and why anything was skipped
# The arrays are small, and jobs run side by side: more threads only get in the way.
ONE_THREAD = {"OPENBLAS_NUM_THREADS": "1", "OMP_NUM_THREADS": "1"}


class Job(NamedTuple):
    check: str
    command: str  # what follows `python -m`


class Outcome(NamedTuple):
    job: Job
    passed: bool
    output: str
    seconds: float


def jobs() -> list[Job]:
    """The quick jobs for an early answer, then the longest first: the short ones fill the end."""
    longest = ["tests/browser/test_book.py", "tests/browser/test_lessons_in_jupyterlab.py"]
    lint = "tests/test_javascript.py"
    nbval = f"{PYTEST} -W default --nbval --nbval-current-env"
    return [
        Job("ruff", "ruff check"),
        Job("ruff", "ruff format --check"),
        Job("javascript", f"{PYTEST} {lint}"),
        Job("mypy", "mypy"),
        *(Job("browser", f"{PYTEST} {path}") for path in longest),
        Job("pytest", f"{PYTEST} tests/lessons"),
        *dealt_out(2, Job("browser", PYTEST), files("tests/browser/test_*.py", but=longest)),
        *dealt_out(3, Job("pytest", PYTEST), files("tests/test_*.py", but=[lint])),
        *dealt_out(6, Job("nbval", nbval), [f"notebooks/{path.name}" for path in lessons()]),
    ]


def files(pattern: str, but: list[str]) -> list[str]:
    found = (path.relative_to(checkout()).as_posix() for path in checkout().glob(pattern))
    return sorted(set(found) - set(but))


def dealt_out(count: int, job: Job, paths: list[str]) -> list[Job]:
    """`count` jobs that share the paths. Keep it low: pytest and JupyterLab are slow to start."""
    return [Job(job.check, " ".join([job.command, *paths[i::count]])) for i in range(count)]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "checks", nargs="*", metavar="CHECK", help=f"of {', '.join(CHECKS)}; default: all"
    )


def run(args: argparse.Namespace) -> int:
    for name in set(args.checks) - set(CHECKS):
        raise SystemExit(f"There is no check {name!r}; choose from {', '.join(CHECKS)}.")
    chosen = [job for job in jobs() if job.check in (args.checks or CHECKS)]
    began = time.monotonic()
    outcomes = work_through(chosen)
    print("\nTime of each check's jobs, added up:")
    for name in args.checks or CHECKS:
        seconds = sum(outcome.seconds for outcome in outcomes if outcome.job.check == name)
        print(f"  {name:<10} {clock(seconds):>6}")
    print(f"From start to end: {clock(time.monotonic() - began)}\n")
    failed = [outcome.job for outcome in outcomes if not outcome.passed]
    for job in failed:
        print(f"Failed: {job.check} ({job.command})")
    if not failed:
        print("All checks passed.")
    return 1 if failed else 0


def work_through(queue: list[Job]) -> list[Outcome]:
    """Run the jobs in order, several at once, and print each one's output when it ends."""
    at_once = min(cpu_count() + 1, MOST_AT_ONCE)  # a browser's test often waits, so one is spare
    print(f"Jobs: {len(queue)}, up to {at_once} at once. Each reports when it ends.", flush=True)
    outcomes = []
    pool = ThreadPoolExecutor(at_once)
    try:
        for future in as_completed([pool.submit(perform, job) for job in queue]):
            outcome = future.result()
            print(f"\n== {outcome.job.command}  [{clock(outcome.seconds)}]")
            print(outcome.output, end="", flush=True)
            outcomes.append(outcome)
    finally:
        pool.shutdown(cancel_futures=True)  # after Ctrl+C, no further job starts
    return outcomes


def perform(job: Job) -> Outcome:
    began = time.monotonic()
    done = subprocess.run(
        [sys.executable, "-m", *job.command.split()],
        cwd=checkout(),
        env=ONE_THREAD | dict(os.environ),
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        errors="replace",
    )
    return Outcome(job, done.returncode == 0, done.stdout, time.monotonic() - began)


def clock(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{minutes}:{rest:02}"
