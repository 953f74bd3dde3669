"""Finding the files that a surveyor may edit: wording, rule sets and the blank trial."""

import os
from pathlib import Path

_PACKAGE = Path(__file__).parents[1]
# A wheel carries the folder inside the package; in a checkout it stands beside it.
TEMPLATES = _PACKAGE / "templates" if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent / "templates"


def own_template(*parts: str) -> Path | None:
    """Return the user's own version of a template, from the folder named by INCLINING_TEMPLATES."""
    folder = os.environ.get("INCLINING_TEMPLATES")
    return path if folder and (path := Path(folder, *parts)).is_file() else None
