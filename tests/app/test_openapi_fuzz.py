"""Schemathesis sends what the OpenAPI document allows and forbids, and holds the answers to it."""

import subprocess
import sys
from pathlib import Path

import pytest

from tests.app.support import PATIENCE_SECONDS

STORED_FACE = """
[parameters]
"path.name" = "A2"
"path.label" = "1.1"
"""
OPTIONS = [
    "--checks=all",
    # No schema can say which cursors exist, or which points lie in the cell.
    "--exclude-checks=positive_data_acceptance",
    "--seed=16",
    "--generation-database=none",
    "--suppress-health-check=all",
    "--no-shrink",
    "--no-color",
    f"--request-timeout={PATIENCE_SECONDS}",
]


@pytest.mark.parametrize(
    ("configuration", "effort"),
    [
        pytest.param(STORED_FACE, "--phases=examples,coverage,fuzzing -n 10", id="a stored face"),
        pytest.param("", "--phases=fuzzing -n 3", id="any name"),
    ],
)
def test_answers_agree_with_the_document(catalog, api, tmp_path, configuration, effort):
    catalog.store("A2")
    (tmp_path / "schemathesis.toml").write_text(configuration)
    program, document = Path(sys.executable).with_name("st"), api.request("/openapi.json")
    done = subprocess.run(
        [program, "run", str(document.url), *effort.split(), *OPTIONS],
        cwd=tmp_path,
        env=catalog.environment | {"no_proxy": "*"},
        capture_output=True,
        encoding="utf-8",
    )
    assert done.returncode == 0, done.stdout + done.stderr
    assert f"Tested: {len(document.json()['paths'])}\n" in done.stdout
