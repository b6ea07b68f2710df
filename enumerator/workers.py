"""Independent pieces of work on threads, with results in a fixed order."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cache, partial
from itertools import pairwise
from typing import Any, TypeVar

import numpy as np
from threadpoolctl import ThreadpoolController

from enumerator.arrays import Ints
from enumerator.errors import InputError

Piece = TypeVar("Piece")
Result = TypeVar("Result")

_thread = threading.local()
"""Has `pool` in a thread that works for one."""


class Workers:
    """A pool of `count` threads, one per usable core by default. Use it in a ``with`` block."""

    def __init__(self, count: int | None = None) -> None:
        if count is not None and count < 1:
            raise InputError(f"The number of workers must be at least 1, not {count}.")
        self.count = count or usable_cores()
        self._pool = ThreadPoolExecutor(self.count, "enumerator", self._enlist)

    def __enter__(self) -> Workers:
        # BLAS would start threads of its own, which spin on the cores that ours need.
        self._limit = _native_pools().limit(limits=1)
        return self

    def __exit__(self, *_: object) -> None:
        self._pool.shutdown(cancel_futures=True)
        self._limit.restore_original_limits()

    def distribute(
        self, work: Callable[..., Result], shared: tuple[object, ...], pieces: Sequence[object]
    ) -> Iterator[Result]:
        """``work(*shared, piece)`` for each piece, wherever the workers are.

        `work` is a module's function that changes no argument; arguments and result pickle.
        """
        return self.map(partial(work, *shared), pieces)

    def map(self, work: Callable[[Piece], Result], pieces: Sequence[Piece]) -> Iterator[Result]:
        """``work(piece)`` for each piece, in this process."""
        return map(work, pieces) if self.count == 1 else self._pool.map(work, pieces)

    def _enlist(self) -> None:
        _thread.pool = self._pool


def with_idle_workers(work: Callable[[Piece], Result], pieces: Sequence[Piece]) -> list[Result]:
    """``work(piece)`` for each piece, from within a piece of work that may outlast its fellows.

    The caller does every piece that no idle thread of its pool has begun, so it never waits for a
    queue. Outside a pool it does them all.
    """
    pool = getattr(_thread, "pool", None)
    if pool is None or len(pieces) < 2:
        return list(map(work, pieces))
    offers = [pool.submit(work, piece) for piece in reversed(pieces)][::-1]
    own = {place: work(pieces[place]) for place, offer in enumerate(offers) if offer.cancel()}
    return [own[place] if place in own else offer.result() for place, offer in enumerate(offers)]


@cache
def _native_pools() -> Any:
    return ThreadpoolController()


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def spans(costs: Ints, target: int) -> list[slice]:
    """Consecutive runs of items that cover them all, each costing about `target`."""
    totals = np.cumsum(costs)
    cuts = np.flatnonzero(np.diff((totals - costs) // target)) + 1
    return [slice(start, stop) for start, stop in pairwise([0, *cuts.tolist(), len(costs)])]


def even_spans(count: int, size: int) -> list[slice]:
    """Consecutive runs of at most `size` items that cover `count` of them."""
    return [slice(start, min(start + size, count)) for start in range(0, count, size)]
