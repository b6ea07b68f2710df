"""`vorcat compare-estimators`."""

import os
from pathlib import Path

from app.cli.comparison_figure import histograms_svg
from app.cli.progress import note, progress_display
from app.errors import AppError, RequestError, quoted
from enumerator.montecarlo.experiment import compare_estimators


def compare_and_draw(
    output: str, *, runs: int, samples: int, groups: int | None, seed: int, workers: int | None
) -> None:
    _check_writable(output)
    with progress_display() as progress:
        found = compare_estimators(
            runs=runs, samples=samples, groups=groups, seed=seed, workers=workers, progress=progress
        )
    print(f"estimator  mean        rms error\nexact      {found.exact:.4e}")
    for name, values in (("direct", found.direct), ("jackknife", found.jackknife)):
        print(f"{name:<9}  {values.mean():.4e}  {found.relative_error(values):.2%}")
    try:
        Path(output).write_text(histograms_svg(found), encoding="utf-8")
    except OSError as error:
        raise AppError(
            f"The file {quoted(output, 200)} cannot be written: {error.strerror}."
        ) from None
    note(f"The figure is in {quoted(output, 200)}.")


def _check_writable(output: str) -> None:
    """Before the work, and without touching what is there."""
    folder = os.path.dirname(output) or "."
    if os.path.exists(output):
        writable = os.access(output, os.W_OK) and not os.path.isdir(output)
    else:
        writable = bool(output) and os.path.isdir(folder) and os.access(folder, os.W_OK)
    if not writable:
        raise RequestError(
            f"The file {quoted(output, 200)} cannot be written. Give --output a file in a folder "
            "that exists and that you may write to."
        )
