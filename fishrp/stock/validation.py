"""Checks data against a schema, and words each failure for the person who wrote the file."""

from collections.abc import Callable, Iterator
from typing import Any, TypeVar, get_args

from pydantic import BaseModel, ValidationError

from fishrp.errors import InputError, suggest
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
        return f"is not a known key. {suggest(path[-1], _keys_at(schema, path[:-1]))}"
    if kind in _WORDING:
        return _WORDING[kind]
    if kind in ("value_error", "form"):
        return text if text.endswith((".", "?")) else f"{text}."
    expected = text.split(" should ", 1)[-1].split(", unable")[0].replace(" after validation", "")
    expected = expected.replace("a valid boolean", "true or false").replace("a valid integer", "a whole number")
    return f"is {str(error['input'])[:60]}, but must {expected.replace('a valid ', 'a ')}."


def _keys_at(schema: type[BaseModel], path: KeyPath) -> list[str]:
    sections = [schema]
    for part in path:
        fields = [
            field
            for section in sections
            for name, field in section.model_fields.items()
            if part == (field.alias or name)
        ]
        # A part that is no field is a list position or a name of the user's own.
        sections = [inner for field in fields for inner in _sections_in(field.annotation)] or sections
    return [field.alias or name for section in sections for name, field in section.model_fields.items()]


def _sections_in(annotation: Any) -> Iterator[type[BaseModel]]:
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _sections_in(argument)
