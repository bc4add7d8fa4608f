"""Where a study's replicates run: on local processes, or on a Dask cluster."""

import multiprocessing
import os
import pkgutil
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, as_completed
from concurrent.futures.process import BrokenProcessPool
from typing import Any

import click
from threadpoolctl import threadpool_limits

from engine import __version__
from service.study.checkpoint import Replicate
from service.study.kinds import AnyDesign, kind_of


def on_processes(
    design: AnyDesign, numbers: list[int], count: int
) -> Iterator[tuple[int, Replicate]]:
    """Each replicate as it finishes."""
    if count == 1:
        yield from (_run(number, design, __version__) for number in numbers)
        return
    pool = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), _follow_parent)
    try:
        futures = [pool.submit(_run, number, design, __version__) for number in numbers]
        yield from (future.result() for future in as_completed(futures))
    except BrokenProcessPool:
        raise click.ClickException(
            "A worker process was killed. With --checkpoint, the same command resumes the study."
        ) from None
    finally:
        pool.shutdown(cancel_futures=True)


def on_cluster(
    design: AnyDesign, numbers: list[int], address: str
) -> Iterator[tuple[int, Replicate]]:
    """The same on a Dask cluster, whose scheduler gives a lost worker's share to the others."""
    try:
        import distributed
    except ImportError:
        raise click.ClickException(
            '--scheduler needs Dask. In the project\'s folder: pip install ".[dask]"'
        ) from None
    try:
        client = distributed.Client(address, set_as_default=False)
    except (OSError, ValueError) as error:
        raise click.ClickException(f"No Dask scheduler answers at {address}: {error}") from None
    with client:
        _check_cluster(client)
        futures = client.map(_run, numbers, design=design, version=__version__)
        for _, result in distributed.as_completed(futures, with_results=True, loop=client.loop):
            yield result


def _check_cluster(client: Any) -> None:
    """The scheduler unpacks each task, so it needs shorecount as much as the workers do."""
    # Only a function of the standard library can be sent to a process that may have none of ours.
    probe = pkgutil.resolve_name, "engine:__version__"
    try:
        found = {"scheduler": client.run_on_scheduler(*probe)}
    except (ImportError, AttributeError):
        found = {"scheduler": None}
    for address, version in client.run(*probe, on_error="return").items():
        found[f"worker at {address}"] = version
    for place, version in found.items():
        if version != __version__:
            has = f"has shorecount {version}" if isinstance(version, str) else "lacks shorecount"
            raise click.ClickException(
                f"The Dask {place} {has}. Install shorecount {__version__} on the scheduler and"
                " on every worker, and start them again."
            )


def _run(number: int, design: AnyDesign, version: str) -> tuple[int, Replicate]:
    if version != __version__:
        raise click.ClickException(f"A worker has shorecount {__version__}, not {version}.")
    # The number of threads could change the last digits, and so make figures depend on the split.
    with threadpool_limits(1):
        return number, kind_of(design).run(design, number)


def _follow_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, even if it was killed outright."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def wait() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=wait, daemon=True).start()
