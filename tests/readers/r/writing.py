"""Writes R files as R would, for made-up stocks and fits. Each function gives the bytes of one item."""

import gzip
import struct
from pathlib import Path

import numpy as np

AGES, YEARS = np.arange(1, 5), np.arange(2001, 2013)
WEIGHT, MATURITY, SELECTIVITY = np.array([0.2, 0.7, 1.4, 2.5]), np.array([0, 0.4, 0.9, 1]), np.array([0.2, 0.8, 1, 1])
F = SELECTIVITY[:, None] * np.linspace(0.3, 0.6, len(YEARS))
N = 1000 * np.exp(-0.6 * AGES[:, None] + 0.3 * np.sin(YEARS - AGES[:, None]))
SSB = (WEIGHT * MATURITY) @ N


def integers(*values):
    return struct.pack(f">{len(values)}i", *values)


NULL = integers(254)
BASE_NAMESPACE, UNBOUND = integers(250), integers(252)


def characters(text):
    data = text.encode()
    return integers(9 | 1 << 15, len(data)) + data


def symbol(name):
    return integers(1) + characters(name)


def pairlist(items):
    return b"".join(integers(2 | 1 << 10) + symbol(name) + item for name, item in items.items()) + NULL


def _item(kind, body, attributes):
    return integers(kind | 1 << 9) + body + pairlist(attributes) if attributes else integers(kind) + body


def strings(*texts):
    return integers(16, len(texts)) + b"".join(characters(str(text)) for text in texts)


def reals(values, **attributes):
    values = np.asarray(values, dtype=">f8")
    if values.ndim > 1:
        attributes["dim"] = integers(13, values.ndim, *values.shape)
    return _item(14, integers(values.size) + values.tobytes(order="F"), attributes)


def named_list(members, **attributes):
    body = integers(len(members)) + b"".join(members.values())
    return _item(19, body, {"names": strings(*members)} | attributes)


def s4(class_name, slots):
    return _item(25, b"", slots | {"class": strings(class_name)})


def raw(data):
    return integers(24, len(data)) + data


def environment(variables):
    return integers(4, 0) + BASE_NAMESPACE + pairlist(variables) + NULL + NULL


def compiled_function(calls=3):
    """A closure whose byte code holds calls, a repeated call, a vector and the byte code of a promise."""
    instructions = integers(13, 40, *range(40))
    argument = integers(2) + NULL + integers(0) + integers(255 | 1 << 8) + integers(0) + NULL
    call = NULL + integers(0) + integers(255 | 1 << 8) + argument
    constants = [
        integers(244, 0, 6) + call,
        *[integers(6) + call] * calls,
        integers(243, 0),
        integers(14) + reals([1.5]),
        integers(21) + instructions + integers(1) + integers(1) + symbol("x"),
    ]
    byte_code = integers(21, 1) + instructions + integers(len(constants)) + b"".join(constants)
    return integers(3 | 1 << 10) + BASE_NAMESPACE + pairlist({"x": integers(251)}) + byte_code


def flquant(values, unit="NA", **levels):
    """`values` are by age and year, with any further dimensions in FLR's order. `levels` names those."""
    levels = {"unit_names": ["unique"], "season": ["all"], "area": ["unique"], "iter": ["1"]} | levels
    labels = dict(zip(("age", "year", "unit", "season", "area", "iter"), (AGES, YEARS, *levels.values()), strict=True))
    values = np.asarray(values, dtype=float)
    values = np.broadcast_to(values.reshape(values.shape + (1,) * (6 - values.ndim)), [*map(len, labels.values())])
    dimnames = named_list({name: strings(*names) for name, names in labels.items()})
    return reals(values, dimnames=dimnames, units=strings(unit), **{"class": strings("FLQuant")})


def _range(plus_group=4):
    return reals([1, 4, plus_group, 2, 3], names=strings("min", "max", "plusgroup", "minfbar", "maxfbar"))


def flstock(changes=None, units=None, plus_group=4, **levels):
    slots = {"stock.n": N, "harvest": F, "m": 0.2, "stock.wt": WEIGHT, "mat": MATURITY, "catch.wt": WEIGHT}
    slots |= {"harvest.spwn": 0, "m.spwn": 0} | (changes or {})
    units = {"stock.n": "1000", "harvest": "f", "stock.wt": "kg", "catch.wt": "kg"} | (units or {})
    quants = {slot: flquant(values, units.get(slot, "NA"), **levels) for slot, values in slots.items()}
    return s4("FLStock", quants | {"name": strings("Made-up"), "range": _range(plus_group)})


def unassessed_flstock():
    return flstock({"stock.n": np.nan, "harvest": np.nan, "catch.n": N / 4}, {"catch.n": "1000"})


def a4a_fit(numbers=N):
    return s4("a4aFitSA", {"stock.n": flquant(numbers), "harvest": flquant(F, "f"), "range": _range()})


def sam_fit(data=None, conf=None, pl=None, ssb=SSB, fbar=None):
    """One catch fleet and one survey. Ages 3 and 4 share a state of F."""

    def by_year(row):
        return reals(np.broadcast_to(row, (len(YEARS), len(AGES))))

    tables = {"stockMeanWeight": WEIGHT, "propMat": MATURITY, "natMor": 0.2, "propM": 0, "propF": 0, "landFrac": 1}
    tables |= dict.fromkeys(("catchMeanWeight", "landMeanWeight", "disMeanWeight"), WEIGHT)
    reported = {"logssb": ssb, "logfbar": F[1:3].mean(axis=0) if fbar is None else fbar, "logR": N[0]}
    names = strings(*(name for name in reported for _ in YEARS))
    settings = {"minAge": 1, "maxAge": 4, "fbarRange": [2, 3], "maxAgePlusGroup": [1, 1]}
    settings |= {"keyLogFsta": [[0, 1, 2, 2], [-1] * 4]} | (conf or {})
    parts = {
        "obj": named_list({"fn": compiled_function(), "env": environment({"last": UNBOUND})}),
        "sdrep": named_list(
            {"value": reals(np.log([*reported.values()]).ravel(), names=names), "sd": reals(np.arange(36) / 100)}
        ),
        "pl": named_list(
            {name: reals(x) for name, x in ({"logN": np.log(N), "logF": np.log(F[:3])} | (pl or {})).items()}
        ),
        "data": named_list(
            {name: by_year(row) for name, row in tables.items()}
            | {name: reals(values) for name, values in ({"years": YEARS, "fleetTypes": [0, 2]} | (data or {})).items()}
        ),
        "conf": named_list({name: reals(values) for name, values in settings.items()}),
    }
    return named_list(parts, **{"class": strings("sam")})


def rds(item):
    return b"X\n" + integers(3, 0x040300, 0x030500, 5) + b"UTF-8" + item


def workspace(objects):
    return b"RDX3\n" + rds(pairlist(objects))


def save(name="saved.RData", **objects):
    Path(name).write_bytes(gzip.compress(workspace(objects), 1))
    return Path(name)
