"""What people call the quantities, in headers, sheet names and file names."""

import re
from functools import lru_cache
from typing import NamedTuple

from fishrp.readers.units import is_per_year, unit_named, with_plain_powers

_SHARED = {
    "year": "years yr yearclass cohort broodyear",
    "age": "ages agegroup ageclass",
    "length": "len lengthclass meanlength",
}
_AT_AGE = _SHARED | {
    "n": "numbers number stockn natage stocknumbers abundance",
    "f": "harvest fatage fishingmortality",
    "m": "natmort natmor nm naturalmortality matage",
    "stock_weight": "stockwt wstock west sw weight wt spawningweight stockmeanweight",
    "catch_weight": "catchwt wcatch weca cw catchmeanweight",
    "landings_weight": "landingswt wlandings lw wela landmeanweight",
    "discards_weight": "discardswt wdiscards dw wedi dismeanweight discardweight",
    "landed_fraction": "landfrac lf landingfraction",
    "maturity": "mat matprop mo moraw propmat propmature proportionmature",
    "f_before_spawning": "harvestspwn propf fprop pf",
    "m_before_spawning": "mspwn propm mprop pm",
    "catch_n": "catage canum cn catchnumbers",
    "landings_n": "latage lanum landingsnumbers",
    "discards_n": "datage dinum discardsnumbers",
    "female_fraction": "sexratio propfemale proportionfemale",
    "female_maturity": "matfemale",
    "fecundity": "fec",
    "eggs_per_gram": "relativefecundity",
    "liver_index": "",
    "liver_energy": "",
    "selectivity": "sel",
    "slot": "qname",
    "data": "value proportion count",
}
_BY_YEAR = {
    "year": _SHARED["year"],
    "ssb": "spawners spawningbiomass spawningstockbiomass stocksize s",
    "recruits": "recruitment recruit rec r",
    "fbar": "f meanf fishingpressure",
    "landings": "yield",
    "catch": "catches",
}
_WORD = re.compile(r"10\^-?\d+|1e\+\d+|[^\W_]+|%")
# R turns the caret of 10^6 into a point or an underscore.
_MANGLED_POWER = re.compile(r"(?<!\d)10[._]([369])(?!\d)")
# A comma parts the remarks in a bracket, unless it is that of 1,000.
_BETWEEN_REMARKS = re.compile(r";|,(?!000)|(?<=age \d),")
_QUALIFIER = re.compile(r"age\d*|at|by|per|in|years?|class|\d{1,2}")
_AGES_OR_NOTHING = re.compile(r"(?i)ages? ?\d.*|\d\d? ?[-–:] ?\d\d?\+?|-?")


class Header(NamedTuple):
    """A column's standard name (None if unknown), and the unit its header states (None if none)."""

    name: str | None
    unit: str | None = None


def squeeze(text: str) -> str:
    """Lower-case letters and digits only: `Stock.Wt` and `stock_wt` become the same word."""
    return re.sub(r"[\W_]+", "", text.lower())


def means_year_class(header: str) -> bool:
    """Whether a header speaks of the year in which fish were spawned."""
    return any(word in squeeze(header) for word in ("yearclass", "cohort", "brood"))


def _lookup(synonyms: dict[str, str]) -> dict[str, str]:
    return {word: name for name, words in synonyms.items() for word in [squeeze(name), *words.split()]}


_AT_AGE_NAMES, _BY_YEAR_NAMES = _lookup(_AT_AGE), _lookup(_BY_YEAR)


@lru_cache(maxsize=4096)
def at_age_header(text: str) -> Header:
    return _header(text, _AT_AGE_NAMES)


def by_year_header(text: str) -> Header:
    return _header(text, _BY_YEAR_NAMES)


def _header(text: str, names: dict[str, str]) -> Header:
    """Understands `SSB`, `SSB (t)` and `ssb_tonnes`, but does not take `SSB_lo` for SSB."""
    if len(text) > 200:
        return Header(None)
    bracketed = re.fullmatch(r"(.+?)[(\[](.*)[)\]]\s*", text)
    main, aside = bracketed.groups() if bracketed else (text, "")
    words = _WORD.findall(with_plain_powers(_MANGLED_POWER.sub(r"10^\1", main.lower())))
    if words[:2] == ["mat", "age"]:
        # In one word, TAF's "matage" is M at age.
        words[0] = "maturity"
    for count in range(len(words), 0, -1):
        name = names.get("".join(words[:count]))
        if name is None:
            continue
        rest = [word for word in words[count:] if not _QUALIFIER.fullmatch(word)]
        unit = unit_named("".join(rest))
        if unit or not rest:
            return Header(name, unit or _unit_in(aside))
        beside_power = "".join(word for word in rest if "^" not in word)
        if not beside_power or unit_named(beside_power):
            # A power of ten that has no name is passed on, to be reported.
            return Header(name, " ".join(rest))
    return Header(None)


def _unit_in(aside: str) -> str | None:
    """The unit in a bracketed remark. One that is not understood is passed on, to be reported."""
    parts = [part.replace(",", "").strip() for part in _BETWEEN_REMARKS.split(aside)]
    units = {unit_named(part) or part for part in parts if unit_named(part) or "10^" in with_plain_powers(part)}
    if len(units) > 1:
        # In "numbers, thousands", only the second word is a unit.
        units.discard("ones")
    if units:
        return units.pop() if len(units) == 1 else aside.strip()
    unknown = [part for part in parts if not (_AGES_OR_NOTHING.fullmatch(part) or is_per_year(part))]
    return unknown[0] if unknown else None
