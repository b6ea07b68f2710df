"""The table of docs/results.md: enumerate each lattice, and compare it with Monte Carlo."""

import sys

from enumerator import compute_catalog, estimate_quantizer_constant, named_lattice

NAMES = (
    *("Lambda9", "Lambda10", "Lambda11min", "Lambda11max"),
    *("Lambda12min", "Lambda12mid", "Lambda12max", "Lambda13max", "Lambda14", "Lambda15"),
)
SAMPLES, SEED, MAX_CLASSES = 10**7, 1, 10**7


def row(name: str) -> str:
    lattice = named_lattice(name)
    catalog = compute_catalog(lattice, moments="scalar", max_classes=MAX_CLASSES)
    exact = catalog.quantizer_constant
    estimate = estimate_quantizer_constant(lattice, SAMPLES, seed=SEED)
    score = (estimate.quantizer_constant - float(exact)) / estimate.standard_deviation
    if abs(score) > 4:
        sys.exit(f"{name}: the estimate lies {score:.1f} standard deviations from {exact}.")
    cells = (
        name,
        f"`{exact}`",
        f"{float(exact):.10f}",
        f"{score:+.2f}",
        catalog.group_order,
        len({vertex.translation_class for vertex in catalog.vertex_classes()}),
        len(catalog.faces()),
        ", ".join(str(len(catalog.faces(dim))) for dim in range(lattice.dimension + 1)),
        ", ".join(map(str, catalog.f_vector)),
    )
    return f"| {' | '.join(map(str, cells))} |"


if __name__ == "__main__":
    for wanted in sys.argv[1:] or NAMES:
        print(row(wanted), flush=True)
