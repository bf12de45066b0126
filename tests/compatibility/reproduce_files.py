"""Holds a folder that `reproduce` wrote against the files and columns of release 0.1.0.

As a script it needs only the standard library: python reproduce_files.py results/_all/reproduce
"""

import json
import sys
from pathlib import Path


def missing_from_reproduce(folder, paper=""):
    """The released files, and columns within them, that the folder lacks."""
    released = json.loads((Path(__file__).parent / "format_1/reproduce.json").read_text(encoding="utf-8"))
    missing = []
    for name, columns in released.items():
        if "/" in name and not name.startswith(paper):
            continue
        if not (folder / name).exists():
            missing.append(name)
        elif columns:
            header = (folder / name).read_text(encoding="utf-8").splitlines()[0].split(",")
            missing += [f"{name}: {column}" for column in columns.split(",") if column not in header]
    return missing


if __name__ == "__main__":
    sys.exit("\n".join(f"Missing: {part}" for part in missing_from_reproduce(Path(sys.argv[1]))) or 0)
