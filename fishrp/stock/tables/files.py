"""Reads the files that an at_age or at_length section names."""

from dataclasses import replace
from typing import NamedTuple

import yaml

from fishrp.errors import Problems, did_you_mean, some, suggest
from fishrp.readers.grid import UNNAMED, Assessment, Grid, Kind
from fishrp.readers.names import at_age_header
from fishrp.stock.origin import Loading
from fishrp.stock.schema.base import FileBlock
from fishrp.stock.schema.biology import Biology
from fishrp.stock.schema.quantities import NamedCurve, Quantity, QuantityFile, Values
from fishrp.stock.tables.at_age_table import ASSESSED_M, Axis, Field


class Keyed(NamedTuple):
    """A key of the stock file that gives a quantity, and what it holds."""

    key: str
    given: Quantity


def quantity_names(section: Biology) -> list[str]:
    others = ("source", "basis", "table", "multiply", "if_empty", "ignore", "rebuild", "key")
    return [name for name in type(section).model_fields if name not in others]


def keyed_quantities(section_key: str, section: Biology) -> dict[str, Keyed]:
    """The quantities that have a key of their own in this section."""
    values = {name: getattr(section, name) for name in quantity_names(section)}
    return {name: Keyed(f"{section_key}.{name}", given) for name, given in values.items() if given is not None}


def how_to_state_unit(loading: Loading, field: Field, unit: str) -> str:
    """The key and value that read a quantity from where it is now, but in this unit."""
    key = f"at_{field.axis}"
    section = getattr(loading.sections, key)
    given = getattr(section, field.name, None)
    given = section.table if given is None else given
    if isinstance(given, Values | NamedCurve | FileBlock):
        block = given.model_dump(exclude_unset=True)
    else:
        block = {"file" if isinstance(given, str) else "values": given}
    text = yaml.safe_dump(block | {"unit": unit}, default_flow_style=True, sort_keys=False, width=10_000)
    return f"{key}.{field.name}: {text.strip()}"


def read_grids(loading: Loading, axis: Axis, section: Biology, keyed: dict[str, Keyed]) -> dict[str, Grid]:
    """Each quantity that comes from a file. A quantity's own key outranks the section's table."""
    problems = Problems()
    grids: dict[str, Grid] = {}
    if section.table is not None:
        with problems.collect():
            grids = _read_table(loading, axis, section.table, quantity_names(section))
            _leave_out_ignored(loading, axis, section, grids)
    for name, (key, given) in keyed.items():
        if name == "m" and axis == "age" and {"n", "f", "m"} <= grids.keys():
            grids[ASSESSED_M] = grids["m"]
        if grids.pop(name, None):
            loading.notes.method(f"{key} is used in place of the {name} in the table.")
        if isinstance(given, str | QuantityFile):
            with problems.collect():
                grids[name] = _read_one(loading, axis, name, key, given)
    problems.raise_any()
    return grids


def _leave_out_ignored(loading: Loading, axis: Axis, section: Biology, grids: dict[str, Grid]) -> None:
    for name in section.ignore:
        if name not in quantity_names(section):
            hint = suggest(name, quantity_names(section))
            raise loading.error(f"at_{axis}.ignore", f"has '{name}', which is not a quantity. {hint}")
        if grids.pop(name, None):
            loading.notes.method(f"The {name} in the table is not used, as asked.")


def _read_table(loading: Loading, axis: Axis, reference: str | FileBlock, names: list[str]) -> dict[str, Grid]:
    path = loading.source(reference).path
    assessment = _assessment(loading, axis, reference)
    grids = {name: grid for name, grid in assessment.grids.items() if name in names}
    if not grids:
        raise loading.error(
            f"at_{axis}.table",
            f"names {path.name}, which does not say what quantity it holds. "
            f"Give it under that quantity's own key, such as at_{axis}.n: {path.name}",
        )
    for header in [*assessment.unused, *(name or "value" for name in assessment.grids if name not in grids)]:
        hint = did_you_mean(header, names)
        if hint:
            loading.notes.warn(f"{path}: '{header}' is not used. {hint}")
        else:
            # A column of the user's own may be a quantity under a name that is not known. A model's slots are not.
            loading.notes.warn(f"{path}: '{header}' is not used.", harmless=assessment.kind > Kind.TABLE)
    return grids


def _read_one(loading: Loading, axis: Axis, name: str, key: str, given: str | QuantityFile) -> Grid:
    block = QuantityFile(file=given) if isinstance(given, str) else given
    if block.file.replace(",", "", 1).isdecimal():
        raise loading.error(key, f"is '{block.file}'. Write numbers in YAML with a decimal point.")
    assessment = _assessment(loading, axis, block)
    column = (at_age_header(block.column).name or block.column) if block.column else name
    grid = assessment.grids.get(column) or assessment.grids.get(UNNAMED)
    if grid is None:
        raise loading.error(
            key,
            f"names {block.file}, which holds {some(assessment.grids) or 'nothing known'} but no {column}. "
            "Say which to take with {file: ..., column: NAME}, or head the column 'value'.",
        )
    if block.column and column not in assessment.grids:
        loading.notes.warn(loading.document.problem(f"{key}.column", f"is not used: {block.file} holds one quantity."))
    if assessment.unused and UNNAMED in assessment.grids:
        loading.notes.warn(f"{grid.source}: the column {some(assessment.unused)} is not an {axis}, and is not used.")
    return replace(grid, unit=block.unit or grid.unit)


def _assessment(loading: Loading, axis: Axis, reference: str | FileBlock) -> Assessment:
    source, ages = loading.source(reference), loading.sections.ages
    assessment = loading.assessment(reference, axis)
    for remark in assessment.remarks:
        loading.notes.method(remark)
    for doubt in assessment.doubts:
        loading.notes.warn(doubt)
    if axis == "age" and assessment.plus_group and ages and not ages.has_plus_group:
        loading.notes.warn(f"{source.path} marks its last age as a plus group, but ages.plus_group is false.")
    if axis == "age" and assessment.groups:
        return replace(assessment, grids=_grids_of_group(loading, assessment, source.path.name))
    return assessment


def _grids_of_group(loading: Loading, assessment: Assessment, file: str) -> dict[str, Grid]:
    if loading.group not in assessment.groups:
        raise loading.error(
            "groups", f"must name the groups that {file} holds, and no others: {', '.join(assessment.groups)}."
        )
    return assessment.groups[loading.group or ""]
