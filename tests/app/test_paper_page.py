"""What docs/paper.md sets beside the paper is what the service answers."""

import re
import subprocess
from collections import Counter

import pytest
import sympy

from tests import reference
from tests.app.support import ROOT, exact

PAGE = ROOT / "docs" / "paper.md"
TEXT = PAGE.read_text(encoding="utf-8")


def table(heading):
    section = TEXT.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in section.splitlines() if line.startswith("| ")]
    return [line.strip("| ").split(" | ") for line in lines[1:]]


def shown(*values):
    return "; ".join(f"{x:,}" if isinstance(x, int) else x for x in values)


@pytest.fixture(scope="module")
def faces(api, bw16):
    """The class of each of the paper's eight vectors."""
    by_label, found = {face["label"]: face for face in bw16}, {}
    for name, (denominator, numerators) in reference.BW16_COORDINATES.items():
        point = [f"{x}/{denominator}" for x in numerators.split()]
        body = {"normals": [point]} if name.startswith("n") else {"point": point}
        found[name] = by_label[api.post("BW16/identify", body)["label"]]
    return found


def test_the_constants_and_counts_are_the_catalogs(api, bw16, faces):
    lattice, names = api.get("BW16"), {face["label"]: name for name, face in faces.items()}
    vertices = {names[x["label"]]: x for x in api.walk("BW16/vertex-classes")}
    types = api.walk("BW16/two-faces")
    (square,) = [x for x in types if x["shape"] == "square"]
    triangles = [x for x in types if x is not square]
    shapes = Counter(x["shape"].removesuffix(" triangle") for x in triangles)
    cosines = sorted((c["exact"] for x in triangles for c in x["cosines"]), key=exact)
    lengths = sorted({exact(face["volume"]) ** 2 for face in bw16 if face["dim"] == 1})
    tensor = sympy.Matrix(
        [list(map(exact, row)) for row in api.get("BW16/faces/16.1/moments")["tensor"]]
    )
    assert tensor == sympy.eye(16) * exact(lattice["second_moment"]) / 16
    translates = [
        f"{a} and {b}"
        for a in sorted(vertices)
        for b in sorted(vertices)
        if a < b and vertices[a]["translation_class"] == vertices[b]["translation_class"]
    ]

    def on_facet(name):
        counted = api.get(f"BW16/faces/{faces[name]['label']}/composition")["vertices"]
        return ", ".join(sorted(names[x["label"]] for x in counted))

    assert [row[2] for row in table("Constants and counts")] == [
        lattice["volume"]["exact"],
        lattice["second_moment"]["exact"],
        "(U/16)·I",
        *(lattice[x]["exact"] for x in ("quantizer_constant", "packing_radius", "covering_radius")),
        shown(lattice["kissing_number"]),
        shown(lattice["group_order"]),
        shown(sum(lattice["f_vector"])),
        shown(sum(lattice["classes_per_dim"][3:15])),
        shown(*translates),
        shown(lattice["f_vector"][1]),
        ", ".join(map(str, lengths)),
        *(shown(*(vertices[f"v{i}"]["edge_count"] for i in some)) for some in ("135", "246")),
        shown(len(square["labels"]), square["face_count"], square["area"]["exact"]),
        shown(sum(len(x["labels"]) for x in triangles), sum(x["face_count"] for x in triangles)),
        shown(len(triangles), shapes["equilateral"], shapes["isosceles"]),
        shown(triangles[0]["area"]["exact"], triangles[-1]["area"]["exact"]),
        cosines[-1],
        cosines[0],
        on_facet("n1"),
        on_facet("n2"),
    ]
    ends = sum(x["orbit_size"] * x["edge_count"] for x in vertices.values())
    assert ends == 2 * lattice["f_vector"][1]
    assert min(cosines, key=lambda x: abs(exact(x))) == "-sqrt(10)/40"


def test_the_first_table_is_the_catalogs(faces):
    assert table("The first table") == [
        [
            name,
            face["label"],
            str(exact(face["squared_distance"]) * (4 if face["dim"] else 1)),
            shown(face["orbit_size"]),
            shown(face["stabilizer_size"]),
        ]
        for name, face in faces.items()
    ]


def test_the_second_table_is_the_catalogs(bw16):
    def span(own, field):
        counts = [face[field] for face in own]
        return " to ".join(map(shown, sorted({min(counts), max(counts)})))

    layers = [[face for face in bw16 if face["dim"] == dim] for dim in range(17)]
    assert table("The second table") == [
        [
            str(dim),
            shown(len(own)),
            span(own, "child_count"),
            span(own, "vertex_count"),
            shown(sum(face["orbit_size"] for face in own)),
        ]
        for dim, own in enumerate(layers)
    ]


def test_the_commands_show_the_differences(api, bw16):
    examples = re.findall(r"```console\n\$ (.*)\n([^`]*)```", TEXT)
    assert len(examples) == 2
    for command, output in examples:
        address = str(api.client.base_url).rstrip("/")
        ours = command.replace("http://127.0.0.1:8000", f"--noproxy '*' {address}")
        assert subprocess.check_output(ours, shell=True, text=True) == output
