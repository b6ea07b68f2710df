"""The exact checks that every enumeration must pass before its result is used."""

from enumerator.cell.tables import Certificate, Layer
from enumerator.errors import CertificateError
from enumerator.lattice.lattice import Lattice

TRACES = Certificate("traces", "Each tensor's trace is the face's second moment.")
"""Checked in `tensors`, where there are any."""


def certify(
    lattice: Lattice, group_order: int, layers: tuple[Layer, ...]
) -> tuple[Certificate, ...]:
    """Raise `CertificateError`, or list what holds.

    The ranks and the double count are checked where they are computed, in `hulls` and `incidences`.
    """
    n, cell = lattice.dimension, layers[-1].faces[0]
    for layer in layers:
        for face in layer.faces:
            if face.orbit_size * face.stabilizer_size != group_order:
                raise CertificateError(f"The stabilizer of {face.label} does not divide the group.")
    if cell.volume != lattice.volume:
        raise CertificateError(
            f"The faces enclose the volume {cell.volume}, but the lattice's is {lattice.volume}."
        )
    counts = [sum(face.orbit_size for face in layer.faces) for layer in layers]
    euler = sum(counts[0::2]) - sum(counts[1::2])
    if euler != 1:
        raise CertificateError(f"Euler's relation fails: the alternating sum is {euler}, not 1.")
    if counts[0] != cell.vertex_count:
        raise CertificateError(
            f"The descent reaches {counts[0]} vertices, but the walk found {cell.vertex_count}."
        )
    return (
        Certificate("volume", f"The cell's volume equals the lattice's, {cell.volume}."),
        Certificate("euler", "The alternating sum of the face counts, the cell included, is 1."),
        Certificate("rank", f"The normals of each face of dimension d have rank {n} − d."),
        Certificate("orbits", "Each stabilizer's order divides the group's."),
        Certificate(
            "double-count", "Counting both ways gives each face a whole number of parents."
        ),
        Certificate("vertices", f"The walk and the descent both find {counts[0]} vertices."),
    )
