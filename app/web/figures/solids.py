"""A 3-face as first seen, which needs no script. static/solid.js turns it from there."""

from dataclasses import dataclass

import numpy as np

from app.store.geometry_records import Geometry
from app.web.notation import magnitude

RADIUS = 100
_YAW, _PITCH = 0.5, 0.35
_TINTS = 6


@dataclass(frozen=True)
class Side:
    corners: list[int]
    label: str
    shape: str
    tint: int
    """Sides of one class share it."""
    facing: float
    """The cosine between its outward normal and the way to the viewer."""


@dataclass(frozen=True)
class Solid:
    points: list[list[float]]
    """Within `RADIUS` of the origin: x to the right, y up, z towards the viewer."""
    sides: list[Side]


def solid(geometry: Geometry) -> Solid:
    exact = [[magnitude(x) for x in vertex.position] for vertex in geometry.vertices]
    unit = max(abs(x) for row in exact for x in row)
    points = np.array([[float(x / unit) for x in row] for row in exact])
    points -= points.mean(axis=0)
    points = points @ _turn(0, 2, _YAW) @ _turn(1, 2, _PITCH)
    points *= RADIUS / np.linalg.norm(points, axis=1).max()
    polygons = geometry.polygons or []
    labels = sorted({polygon.label for polygon in polygons}, key=lambda text: (len(text), text))
    sides = []
    for polygon in polygons:
        corners = points[polygon.corners]
        normal = np.cross(corners, np.roll(corners, -1, axis=0)).sum(axis=0)
        facing = round(float(normal[2] / (np.linalg.norm(normal) or 1)), 3)
        tint = labels.index(polygon.label) % _TINTS
        sides.append(Side(polygon.corners, polygon.label, polygon.shape, tint, facing))
    return Solid(points.round(3).tolist(), sides)


def _turn(i: int, j: int, angle: float) -> np.ndarray:
    matrix = np.eye(3)
    matrix[[i, j], [i, j]] = np.cos(angle)
    matrix[[i, j], [j, i]] = np.sin(angle), -np.sin(angle)
    return matrix
