"""The floors and the ban on import circles, which pyproject.toml states for import-linter."""

from pathlib import Path

from importlinter.cli import lint_imports


def test_every_contract_is_kept():
    assert lint_imports(str(Path(__file__).parents[1] / "pyproject.toml"), no_cache=True) == 0
