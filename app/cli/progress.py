"""What a command says on standard error while it works."""

import sys
import time
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

from enumerator.progress import Progress, Step

SECONDS_BETWEEN_LINES = 2.0


def note(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def progress_display() -> AbstractContextManager[Progress]:
    """Live bars on a terminal, and plain lines in a log."""
    return _bars() if sys.stderr.isatty() else nullcontext(_Lines())


class _Lines:
    """A line when a phase begins, and now and then while it lasts."""

    def __init__(self) -> None:
        self._started = self._printed = time.monotonic()
        self._phase = ""

    def __call__(self, step: Step) -> None:
        now = time.monotonic()
        if step.phase != self._phase or now - self._printed >= SECONDS_BETWEEN_LINES:
            self._phase, self._printed = step.phase, now
            words = ": ".join(filter(None, [step.phase, _status(step)]))
            note(f"[{now - self._started:5.1f} s] {words}")


@contextmanager
def _bars() -> Iterator[Progress]:
    from rich import progress
    from rich.console import Console

    display = progress.Progress(
        progress.SpinnerColumn(finished_text="✓" if sys.stderr.encoding == "utf-8" else "+"),
        progress.TextColumn("{task.description}", markup=False),
        progress.BarColumn(bar_width=20),
        progress.TimeElapsedColumn(),
        progress.TextColumn("{task.fields[status]}", markup=False),
        console=Console(stderr=True),
        redirect_stdout=False,
    )

    def finish_phase() -> None:
        for task in display.tasks[-1:]:
            display.update(task.id, total=1, completed=1, status="")

    def report(step: Step) -> None:
        if not display.tasks or display.tasks[-1].description != step.phase:
            finish_phase()
            display.add_task(step.phase, total=None, status="")
        # A phase may count several rounds of work, so only the next phase finishes it.
        total = None if step.total is None else step.total + 1
        display.update(display.tasks[-1].id, completed=step.done, total=total, status=_status(step))

    with display:
        yield report
        finish_phase()


def _status(step: Step) -> str:
    """
    >>> _status(Step("faces", 1200, 3400, "dimension 7")), _status(Step("group"))
    ('dimension 7, 1,200 of 3,400', '')
    """
    count = f"{step.done:,} of {step.total:,}" if step.total else f"{step.done:,}" * (step.done > 0)
    return ", ".join(filter(None, [step.detail, count]))
