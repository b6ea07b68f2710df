"""`estimate` and `compare-estimators`."""

import re
from fractions import Fraction
from typing import Annotated

from typer import BadParameter, Option, Typer

from app.cli.options import Basis, Gram, Json, Name, Pick, Scheduler, Seed, Threads
from app.errors import quoted

cli = Typer()

_COUNT = re.compile(r"\d{1,20}([_,]\d{3}){0,7}|\d{1,20}(\.\d{1,20})?[eE]\+?\d{1,2}", re.ASCII)


def _count(text: str | int) -> int:
    """
    >>> [_count(text) for text in ("12", "1_000_000", "1,000", "1e9", "2.5E3")]
    [12, 1000000, 1000, 1000000000, 2500]
    """
    if _COUNT.fullmatch(text := str(text)):
        value = Fraction(re.sub("[_,]", "", text))
        if value.denominator == 1:
            return value.numerator
    raise BadParameter(f"{quoted(text)} is not a count such as 1000000, 1_000_000 or 1e6.")


Groups = Annotated[
    int | None, Option(parser=_count, metavar="G", help="The jackknife's groups; 100 by default.")
]


@cli.command()
def estimate(
    name: Name,
    samples: Annotated[
        int, Option(parser=_count, metavar="N", help="How many random points, such as 1e9.")
    ],
    gram: Gram = None,
    basis: Basis = None,
    pick: Pick = None,
    seed: Seed = 0,
    groups: Groups = None,
    workers: Threads = None,
    scheduler: Scheduler = None,
    as_json: Json = False,
) -> None:
    """Estimate a lattice's quantizer constant by Monte Carlo."""
    from app.cli import estimation, sources

    estimation.estimate_and_show(
        name,
        sources.read_file(gram, basis, pick),
        samples=samples,
        seed=seed,
        groups=groups,
        workers=workers,
        scheduler=scheduler,
        as_json=as_json,
    )


@cli.command()
def compare_estimators(
    output: Annotated[
        str, Option(metavar="FILE", help="Where to write the figure, as SVG.")
    ] = "estimators.svg",
    runs: Annotated[int, Option(parser=_count, metavar="R", help="How many estimates.")] = 10_000,
    samples: Annotated[
        int, Option(parser=_count, metavar="N", help="Random points of each.")
    ] = 100_000,
    groups: Groups = None,
    seed: Seed = 0,
    workers: Threads = None,
) -> None:
    """Draw the direct variance estimator beside the jackknife, on Z3."""
    from app.cli import comparison

    comparison.compare_and_draw(
        output, runs=runs, samples=samples, groups=groups, seed=seed, workers=workers
    )
