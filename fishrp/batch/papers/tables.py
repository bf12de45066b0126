"""A paper's tables: as the paper lays them out, for reading, and as plain numbers, for scripts."""

import math
import re
from dataclasses import dataclass
from typing import Any

from fishrp.batch.papers.paper import Paper, PaperTable, Published
from fishrp.batch.papers.scorecard import DIFFERS, Score
from fishrp.output.csv_text import Row, read_rows

KEY = "Each cell has the published number, then ours in brackets. * marks one that differs, and ? a guessed digit."

_PLACEHOLDER = re.compile(r"\{(?:([^}]*)/)?([^}]*)\}")


@dataclass(frozen=True)
class Table:
    """`cells` holds the table's numbers by row and column. `layout`'s column `row` names the rows."""

    name: str
    caption: str
    layout: list[Row]
    cells: dict[tuple[str, str], tuple[Published, Score]]

    def compared(self) -> list[Row]:
        return [
            {column: self._filled(text, row["row"]) for column, text in row.items() if column != "row"}
            for row in self.layout
        ]

    def _filled(self, text: str, row: str) -> str:
        def cell(match: re.Match[str]) -> tuple[Published, Score]:
            return self.cells[match[1] or row, match[2]]

        matches = list(_PLACEHOLDER.finditer(text))
        published = _PLACEHOLDER.sub(lambda match: _printed(cell(match)[0]), text)
        if not any(cell(match)[0].source for match in matches):
            return published
        return f"{published} ({_PLACEHOLDER.sub(lambda match: _computed(*cell(match)), text)})"

    def numbers(self) -> list[dict[str, Any]]:
        """Each row's given values, its computed numbers beside the published ones, and the columns that differ."""
        fixed = [column for column in self.layout[0] if not any("{" in row[column] for row in self.layout)]
        given: dict[str, dict[str, Any]] = {
            row["row"]: {column: row[column].removesuffix("?") for column in fixed} for row in self.layout
        }
        rows: dict[str, dict[str, Any]] = {}
        differing: dict[str, list[str]] = {}
        for (row, column), (_, score) in self.cells.items():
            rows.setdefault(row, {"row": row})[column] = score.computed
            given.setdefault(row, {})[f"published {column}"] = score.published
            if score.verdict == DIFFERS:
                differing.setdefault(row, []).append(column)
        computed = list(dict.fromkeys(column for row in rows.values() for column in row))
        columns = dict.fromkeys([*computed, *fixed, *(f"published {column}" for column in computed[1:])])
        return [
            columns | given[name] | row | {"differs": "; ".join(differing.get(name, []))} for name, row in rows.items()
        ]


def paper_tables(paper: Paper, scores: list[Score]) -> list[Table]:
    """`scores` are those of the paper's numbers, in order."""

    def table(number: str, config: PaperTable) -> Table:
        cells = {
            (published.row, published.column): (published, score)
            for published, score in zip(paper.numbers, scores, strict=True)
            if published.place == f"Table {number}"
        }
        return Table(f"{paper.name}/table_{number}", config.caption, read_rows(config.layout.encode()), cells)

    return [table(number, config) for number, config in paper.config.tables.items()]


def _printed(number: Published) -> str:
    return f"{number.printed:f}?" if number.is_guess else f"{number.printed:f}"


def _computed(number: Published, score: Score) -> str:
    """With one decimal more than the paper, so that a near miss can be seen."""
    decimals = 1 - number.last_digit if number.last_digit < 0 or abs(score.computed) < 1000 else 0
    text = "none" if math.isnan(score.computed) else f"{score.computed:.{max(decimals, 0)}f}"
    return f"{text}*" if score.verdict == DIFFERS else text
