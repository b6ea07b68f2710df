"""A slow, plainly right Voronoi cell: every face, with no symmetry and no code of the product's.

Points are coefficient tuples in the basis of the Gram matrix, which should be roughly reduced.
"""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import combinations, product

import numpy as np
from flint import fmpq, fmpq_mat


@dataclass(frozen=True)
class NaiveFace:
    vertices: frozenset
    normals: frozenset
    children: tuple
    """The vertex set of each."""
    squared_distance: Fraction
    squared_volume: Fraction
    mean_squared_norm: Fraction
    barycenter: tuple
    mean_tensor: tuple
    """The mean of x_i·x_j over the face."""


def random_gram(seed, dimension):
    """By turns a generic lattice, and one with small entries and so with coincidences."""
    chance = random.Random(f"{seed}/{dimension}")
    low, high, off = (20, 40, 12) if seed % 2 else (2, 4, 1)
    while True:
        gram = [[0] * dimension for _ in range(dimension)]
        for i in range(dimension):
            gram[i][i] = chance.randint(low, high)
            for j in range(i):
                gram[i][j] = gram[j][i] = chance.randint(-off, off)
        if np.linalg.eigvalsh(gram).min() > low / 4:
            return gram


def inner(gram, x, y):
    return sum(x[i] * gram[i][j] * y[j] for i in range(len(x)) for j in range(len(y)))


def naive_relevant_vectors(gram):
    """Voronoi's criterion, in a box that holds every vector as short as a coset's 0/1 member."""
    n = len(gram)
    longest = max(inner(gram, x, x) for x in product((0, 1), repeat=n))
    inverse = _matrix(gram).inv()
    reach = [math.isqrt(int((inverse[i, i] * _number(longest)).floor())) for i in range(n)]
    cosets = {}
    for x in product(*(range(-r, r + 1) for r in reach)):
        cosets.setdefault(tuple(c % 2 for c in x), []).append((inner(gram, x, x), x))
    relevant = []
    for members in cosets.values():
        least = min(members)[0]
        shortest = [x for norm, x in members if norm == least]
        relevant += shortest if len(shortest) == 2 else []
    return relevant


def naive_automorphisms(gram):
    """Every integer matrix that keeps the Gram matrix, as a tuple of rows."""
    n, inverse = len(gram), _matrix(gram).inv()
    longest = _number(max(gram[i][i] for i in range(n)))
    reach = [math.isqrt(int((inverse[i, i] * longest).floor())) for i in range(n)]
    box = list(product(*(range(-r, r + 1) for r in reach)))
    found = [()]
    for i in range(n):
        shell = [x for x in box if inner(gram, x, x) == gram[i][i]]
        found = [
            (*rows, x)
            for rows in found
            for x in shell
            if all(inner(gram, x, rows[j]) == gram[i][j] for j in range(i))
        ]
    return found


def naive_cell(gram):
    """For each dimension from 0 to n, all the faces."""
    n, relevant = len(gram), naive_relevant_vectors(gram)
    forms = _matrix(relevant) * _matrix(gram)
    rows, bounds = forms.tolist(), [_number(inner(gram, v, v)) / 2 for v in relevant]
    tight = {}
    for chosen in combinations(range(len(relevant)), n):
        system = fmpq_mat([rows[i] for i in chosen])
        if system.det():
            point = system.solve(fmpq_mat([[bounds[i]] for i in chosen]))
            values = (forms * point).entries()
            if all(value <= bound for value, bound in zip(values, bounds, strict=True)):
                on = (v for v, a, b in zip(relevant, values, bounds, strict=True) if a == b)
                tight[tuple(map(_fraction, point.entries()))] = frozenset(on)

    @cache
    def children(vertices):
        cuts = {frozenset(x for x in vertices if v in tight[x]) for v in relevant}
        cuts -= {vertices, frozenset()}
        return tuple(cut for cut in cuts if not any(cut < other for other in cuts))

    @cache
    def simplices(vertices):
        apex = min(vertices)
        far = [child for child in children(vertices) if apex not in child]
        return [(apex, *s) for child in far for s in simplices(child)] or [(apex,)]

    layers = [{frozenset(tight)}]
    for _ in range(n):
        layers.insert(0, {child for face in layers[0] for child in children(face)})
    return [
        [
            NaiveFace(
                face,
                frozenset.intersection(*(tight[x] for x in face)),
                children(face),
                *_integrate(gram, simplices(face)),
            )
            for face in layer
        ]
        for layer in layers
    ]


def _integrate(gram, simplices):
    form, n, d = _matrix(gram), len(gram), len(simplices[0]) - 1
    apex = _matrix(simplices[0][:1])

    def edges(simplex):
        return _matrix(simplex[1:]) - fmpq_mat([[1]] * d) * apex

    foot, frame_size, weights = apex, fmpq(1), [fmpq(1)]
    if d:
        frame = edges(simplices[0])
        lowered = form * frame.transpose()
        frame_size = (frame * lowered).det()
        foot = apex - apex * lowered * (frame * lowered).inv() * frame
        weights = [abs((edges(s) * lowered).det() / frame_size) for s in simplices]
    total = sum(weights)
    first, second = fmpq_mat(1, n), fmpq_mat(n, n)
    for weight, simplex in zip(weights, simplices, strict=True):
        corners = _matrix(simplex)
        added = fmpq_mat([[1] * (d + 1)]) * corners
        first += added * (weight / total / (d + 1))
        squares = corners.transpose() * corners + added.transpose() * added
        second += squares * (weight / total / (d + 1) / (d + 2))
    return (
        _fraction((foot * form * foot.transpose())[0, 0]),
        _fraction(frame_size * (total / math.factorial(d)) ** 2),
        _fraction(sum((second * form)[i, i] for i in range(n))),
        tuple(map(_fraction, first.entries())),
        tuple(tuple(map(_fraction, row)) for row in second.tolist()),
    )


def _number(value):
    return fmpq(value.numerator, value.denominator)


def _fraction(value):
    return Fraction(int(value.p), int(value.q))


def _matrix(rows):
    return fmpq_mat([[_number(x) for x in row] for row in rows])
