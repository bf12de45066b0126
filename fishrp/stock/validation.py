"""Checks data against a schema, and words each failure for the person who wrote the file."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar, get_args, get_origin

from pydantic import AliasChoices, BaseModel, ValidationError
from pydantic.fields import FieldInfo

from fishrp.errors import InputError, in_words, suggest
from fishrp.readers.yaml_file import KeyPath

Model = TypeVar("Model", bound=BaseModel)

_MOST_PROBLEMS = 50
_WORDING = {
    "missing": "is missing. Add it.",
    "model_type": "must be a block of keys, such as {key: value}.",
    "dict_type": "must be a block of keys, such as {key: value}.",
    "tuple_type": "must be a list in square brackets.",
    "list_type": "must be a list in square brackets.",
}


def validate(schema: type[Model], data: Any, problem: Callable[[KeyPath, str], str]) -> Model:
    """The data as the schema's model. `problem` puts a key's place in front of a message."""
    try:
        return schema.model_validate(data)
    except ValidationError as failure:
        messages = []
        for error in failure.errors()[:_MOST_PROBLEMS]:
            path = tuple(str(part) for part in error["loc"] if not str(part).startswith(("<", "[key]")))
            messages.append(problem(path, _message(schema, path, error)))
        raise InputError(*dict.fromkeys(messages)) from None


def _message(schema: type[BaseModel], path: KeyPath, error: Any) -> str:
    kind, text = error["type"], error["msg"].removeprefix("Value error, ")
    if kind == "extra_forbidden":
        return _why_extra(path[-1], _fields_beside(schema, path))
    if kind in _WORDING:
        return _WORDING[kind]
    if kind in ("value_error", "form"):
        return text if text.endswith((".", "?")) else f"{text}."
    expected = text.split(" should ", 1)[-1].split(", unable")[0].replace(" after validation", "")
    expected = expected.replace("a valid boolean", "true or false").replace("a valid integer", "a whole number")
    return f"is {str(error['input'])[:60]}, but must {expected.replace('a valid ', 'a ')}."


def _why_extra(key: str, fields: dict[str, FieldInfo]) -> str:
    """A known key is extra if it repeats one under another name, or belongs to another form of its block."""
    if key not in fields:
        return f"is not a known key. {suggest(key, fields)}"
    aliases = fields[key].validation_alias
    if isinstance(aliases, AliasChoices):
        return f"is given twice, as {in_words(map(str, aliases.choices))} are the same key. Keep to one name."
    return "does not go with the other keys of its block. Remove it, or give the whole block anew."


def keys_beside(schema: type[BaseModel], path: KeyPath) -> list[str] | None:
    """The keys that the last part of a path may be. None where the user chooses the names."""
    return list(_fields_beside(schema, path)) or None


def _fields_beside(schema: type[BaseModel], path: KeyPath) -> dict[str, FieldInfo]:
    sections, are_free = [schema], False
    for part in path[:-1]:
        fields = [field for section in sections for key, field in _fields_by_key(section).items() if key == part]
        if are_free or not fields:
            # This part is a list position or a name of the user's own.
            are_free = False
            continue
        sections = [inner for field in fields for inner in _sections_in(field.annotation)]
        are_free = any(get_origin(field.annotation) is dict for field in fields)
    if are_free:
        return {}
    return {key: field for section in sections for key, field in _fields_by_key(section).items()}


def _fields_by_key(section: type[BaseModel]) -> dict[str, FieldInfo]:
    fields = {}
    for name, field in section.model_fields.items():
        aliases = field.validation_alias
        for key in aliases.choices if isinstance(aliases, AliasChoices) else [field.alias or name]:
            fields[str(key)] = field
    return fields


def _sections_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _sections_in(argument)
