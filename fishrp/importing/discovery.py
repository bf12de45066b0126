"""Chooses among a user's files: the current fit first, and then whatever it lacks from the other files."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from fishrp.errors import InputError, some
from fishrp.importing.candidates import SUFFIXES, Candidate, Opened, Summary, open_files
from fishrp.importing.folders import Listing, Stage, as_argument
from fishrp.readers.any_file import Source
from fishrp.readers.files import Files
from fishrp.readers.grid import Assessment, Grid, Kind
from fishrp.readers.names import at_age_header
from fishrp.readers.sam_settings import read_sam_settings
from fishrp.readers.suffixes import is_r_data
from fishrp.result import Notes

NEEDED = {
    "n": "numbers at age",
    "f": "fishing mortality at age",
    "m": "natural mortality",
    "stock_weight": "weights at age in the stock",
    "maturity": "maturity at age",
}
_CATCH_NUMBERS = ("catch_n", "landings_n", "discards_n")
_USUAL_FIT_NAMES = ("model", "fit")
# In a folder, a text file this large is survey or logbook data, and would be slow to read for nothing.
_LARGEST_TEXT = 5_000_000


@dataclass
class Discovery:
    """`table` is the file to name as at_age.table, and `suppliers` the file that each quantity comes from."""

    listing: Listing
    opened: Opened
    # The file that holds the numbers, or else F.
    results: Candidate | None
    table: Candidate | None = None
    suppliers: dict[str, Candidate] = field(default_factory=dict)
    # The best first.
    summaries: list[Summary] = field(default_factory=list)
    settings: Assessment | None = None
    doubts: list[str] = field(default_factory=list)

    @property
    def grids(self) -> dict[str, Grid]:
        return {name: supplier.grids[name] for name, supplier in self.suppliers.items()}

    @property
    def used(self) -> list[Candidate]:
        """Each file once, starting with the one that holds the numbers."""
        ordered = [self.suppliers.get("n"), *self.suppliers.values()]
        return list({candidate.path: candidate for candidate in ordered if candidate}.values())

    @property
    def groups(self) -> list[str]:
        return list(dict.fromkeys(name for candidate in self.used for name in candidate.assessment.groups))

    @property
    def assessments(self) -> list[Assessment]:
        assessments = [candidate.assessment for candidate in self.used]
        return [*assessments, self.settings] if self.settings else assessments


def discover(listing: Listing, chosen: str | None, iteration: int | None) -> Discovery:
    """`chosen` names one stock, and `iteration` one of its iterations, for the files that hold several."""
    files = Files()
    opened, results = search(files, listing, chosen, iteration)
    discovery = Discovery(listing, opened, results, summaries=_current_summaries(opened.summaries, results))
    _choose_suppliers(discovery)
    if not discovery.suppliers and not any("recruits" in summary.series.columns for summary in discovery.summaries):
        raise _nothing_found(listing, opened)
    _refuse_unused_choice(discovery, chosen, iteration)
    settings = [path for path in listing.stages if path.name == "model.cfg" and listing.stages[path] > Stage.LEFTOVER]
    if len(settings) == 1:
        discovery.settings = read_sam_settings(Source(files, settings[0], Notes()).text)
    return discovery


def search(
    files: Files, listing: Listing, chosen: str | None, iteration: int | None
) -> tuple[Opened, Candidate | None]:
    """Opens one stage after another, until the results need nothing more or only leftovers remain."""
    opened, results = Opened(), None
    for stage in sorted(Stage, reverse=True):
        sources = [
            Source(files, path, Notes(), object=chosen, iteration=iteration if is_r_data(path.name) else None)
            for path in listing.at_stage(stage)
            if path == listing.root or _is_worth_opening(path)
        ]
        open_files(opened, sources, stage)
        results = _best_results(opened.candidates, listing)
        if results is None:
            _refuse_unread_fit(opened)
        elif _is_whole(results) or stage == Stage.RAW_INPUT:
            break
    return opened, results


def _is_whole(results: Candidate) -> bool:
    """A fit or a stock object with its own biology takes nothing from other files."""
    return results.assessment.kind > Kind.TABLE and results.grids.keys() >= NEEDED.keys()


def _is_worth_opening(path: Path) -> bool:
    if path.suffix.lower() not in SUFFIXES:
        return False
    return is_r_data(path.name) or path.stat().st_size < _LARGEST_TEXT or bool(at_age_header(path.stem).name)


def _rank(candidate: Candidate) -> tuple[int, int, bool, int, int, bool]:
    """A stock object may carry forecast years, so the kind of file counts before its last year."""
    return (
        candidate.stage,
        candidate.assessment.kind,
        "n" in candidate.grids,
        len(candidate.grids.keys() & NEEDED.keys()),
        candidate.last_year,
        candidate.path.stem.lower() in _USUAL_FIT_NAMES,
    )


def _best_results(candidates: list[Candidate], listing: Listing) -> Candidate | None:
    """The file to take numbers and F from. Between fits that nothing tells apart, only the user can choose."""
    with_results = [candidate for candidate in candidates if candidate.has_results]
    if not with_results:
        return None
    best = max(with_results, key=lambda candidate: (_rank(candidate), len(candidate.grids)))
    rivals = [other for other in with_results if _rank(other) == _rank(best) and not _same_results(other, best)]
    if rivals and best.assessment.kind > Kind.TABLE:
        names = [listing.name(candidate.path) for candidate in (best, *rivals)]
        raise InputError(
            f"{listing.root} holds {len(names)} assessments that end in {best.last_year}, and nothing shows which is "
            f"final: {some(names, 20)}. Name one, as in: fishrp init {as_argument(best.path)}"
        )
    return best


def _same_results(one: Candidate, other: Candidate) -> bool:
    values, others = one.leading.values, other.leading.values
    return values.shape == others.shape and np.allclose(values, others, rtol=1e-6, atol=0, equal_nan=True)


def _refuse_unread_fit(opened: Opened) -> None:
    """An older run or an input must not stand in for a fit that is there but cannot be read."""
    if opened.unread_fits:
        raise opened.failures[opened.unread_fits[0]]


def _refuse_unused_choice(discovery: Discovery, chosen: str | None, iteration: int | None) -> None:
    """A mistyped name would otherwise pass over the R file that was meant, in favour of some tables."""
    reads_r_file = any(is_r_data(candidate.path.name) for candidate in discovery.used)
    if iteration is not None and not reads_r_file:
        raise InputError(
            f"{discovery.listing.root} is not read from an R file, so it has no iterations. Leave that out."
        )
    if chosen is None or reads_r_file or any(summary.source.object for summary in discovery.summaries):
        return
    in_r_files = [str(error) for path, error in discovery.opened.failures.items() if is_r_data(path.name)]
    problem = f"{discovery.listing.root} has no stock called '{chosen}'. Correct --object, or leave it out."
    raise InputError(problem, *in_r_files[:3])


def _choose_suppliers(discovery: Discovery) -> None:
    results = discovery.results
    others = [] if results and _is_whole(results) else _possible_additions(discovery.opened.candidates, results)
    tables = [candidate for candidate in (results, *others) if candidate and not candidate.is_single]
    discovery.table = max(
        tables, key=lambda table: (_gives_biology(table), table.stage, len(table.grids)), default=None
    )
    if discovery.table and discovery.table.assessment.kind > Kind.TABLE and _gives_biology(discovery.table):
        others = [other for other in others if other.has_results]
    # Files beside the results are of the same run, and named columns outrank a file's name.
    folder = results.path.parent if results else None
    others.sort(key=lambda other: (-other.stage, other.path.parent != folder, other.is_single))
    for candidate in (results, discovery.table, *others):
        if candidate is None:
            continue
        if candidate is results or candidate is discovery.table or candidate.assessment.kind == Kind.TABLE:
            _add_missing(discovery, candidate)


def _gives_biology(candidate: Candidate) -> bool:
    return candidate.grids.keys() >= {"m", "stock_weight", "maturity"}


def _possible_additions(candidates: list[Candidate], results: Candidate | None) -> list[Candidate]:
    """A stock object from before the tables of weights, such as last year's fit, does not give the biology."""
    others = [other for other in candidates if _can_add_to(other, results)]
    stage = max((other.stage for other in others if "stock_weight" in other.grids), default=Stage.LEFTOVER)
    return [other for other in others if other.assessment.kind == Kind.TABLE or other.stage >= stage]


def _can_add_to(other: Candidate, results: Candidate | None) -> bool:
    """Leftovers add to nothing current, and a stock object only to results with its own ages."""
    if results is None:
        return other.stage > Stage.LEFTOVER
    if other is results or (other.stage == Stage.LEFTOVER and results.stage > Stage.LEFTOVER):
        return False
    return other.assessment.kind == Kind.TABLE or set(other.leading.classes) == set(results.leading.classes)


def _add_missing(discovery: Discovery, candidate: Candidate) -> None:
    """Takes the quantities that no file has given yet, and warns of a rival that is as likely as the file used."""
    results = discovery.results
    is_extra = candidate is not results and candidate is not discovery.table
    name_of = discovery.listing.name
    rivals: dict[str, list[str]] = {}
    for name, grid in candidate.grids.items():
        supplier = discovery.suppliers.get(name)
        if supplier is None:
            if not is_extra or _suits_results(name, candidate, results):
                discovery.suppliers[name] = candidate
        elif is_extra and supplier.stage == candidate.stage and supplier.grids[name].source != grid.source:
            rivals.setdefault(name_of(supplier.path), []).append(name)
    for used, names in rivals.items():
        discovery.doubts.append(
            f"{name_of(candidate.path)} also holds {some(names)}, and is not used for it: {used} is."
        )


def _suits_results(name: str, candidate: Candidate, results: Candidate | None) -> bool:
    """Raw catches have not been summed into the plus group, and F must come from the same run as N."""
    if results is None or candidate.stage >= results.stage:
        return True
    if name in _CATCH_NUMBERS:
        return candidate.stage != Stage.RAW_INPUT
    return name not in ("n", "f") or candidate.is_single


def _current_summaries(summaries: list[Summary], results: Candidate | None) -> list[Summary]:
    """A fit that reports its SSB needs none. One among the inputs is usually last year's, and would not match."""
    if results and results.assessment.reported and "ssb" in results.assessment.reported.columns:
        return []
    current = [summary for summary in summaries if results is None or summary.stage >= results.stage]

    def rank(summary: Summary) -> tuple[bool, int, bool, int]:
        columns = summary.series.columns
        is_beside = results is not None and summary.source.path.parent == results.path.parent
        return ("ssb" if results else "recruits") in columns, summary.stage, is_beside, len(columns)

    return sorted(current, key=rank, reverse=True)


def _nothing_found(listing: Listing, opened: Opened) -> InputError:
    for path, error in opened.failures.items():
        if path == listing.root or path in opened.refused_summaries:
            return error
    problem = f"{listing.root} holds no fit, no table by age that says which quantity it is, and no series of recruits."
    # Notes and scripts also fail as tables, and why they do is of no help.
    data_files = [path for path in opened.failures if path.suffix.lower() not in ("", ".txt") or is_r_data(path.name)]
    data_files.sort(key=lambda path: not is_r_data(path.name))
    likeliest = list(dict.fromkeys([*opened.unread_results, *data_files]))[:3]
    if opened.failures:
        problem += f" These were tried: {some(listing.name(path) for path in opened.failures)}."
    if listing.unsearched:
        folders = some((f"{listing.name(folder)}/" for folder in listing.unsearched), 12)
        remedy = f"If the assessment is in one of {folders}, give that folder to init."
    else:
        remedy = (
            "Name files after their quantities (n.csv, f.csv, m.csv, stock_weight.csv, maturity.csv), "
            "or start from a template with: fishrp init"
        )
    return InputError(f"{problem} {remedy}", *(opened.failures[path].args[0] for path in likeliest))
