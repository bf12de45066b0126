"""What an importer hands to `init`: the contents of a stock file, and what to tell the user about them."""

from dataclasses import dataclass, field
from typing import Any


@dataclass
class Proposal:
    """`guesses` and `comments` are by dotted key, such as `units.weight`."""

    # The stock file, as plain dictionaries and lists.
    data: dict[str, Any]
    # The reason for each value that the user must check. It is marked CHECK, and printed as a warning.
    guesses: dict[str, str] = field(default_factory=dict)
    comments: dict[str, str] = field(default_factory=dict)
    # Sentences on what was read and what was passed over.
    inferred: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
