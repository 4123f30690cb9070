"""The JSON Schema of job files, for editors and other programs."""

from typing import Any

from pydantic import TypeAdapter
from pydantic.json_schema import GenerateJsonSchema

from ostov.io.jobs.catalog import STRUCTURES
from ostov.io.jobs.reader import CATALOGS, FORMAT, Heading
from ostov.io.jobs.reflection import load_class, shape_of
from ostov.io.jobs.validation import annotation


class _AnyMember(GenerateJsonSchema):
    """A value may fit several members of a union: a text can be a name, or a file that holds a list."""

    def tagged_union_schema(self, schema: Any) -> dict[str, Any]:
        return {"anyOf": super().tagged_union_schema(schema)["oneOf"]}


def job_schema() -> dict[str, Any]:
    references = [*STRUCTURES.values(), *(each for catalog in CATALOGS.values() for each in catalog.values())]
    records = {"": Heading} | {reference: load_class(reference) for reference in references}
    adapters: Any = [(key, "validation", TypeAdapter(annotation(shape_of(each)))) for key, each in records.items()]
    schemas, shared = TypeAdapter.json_schemas(adapters, schema_generator=_AnyMember)
    definitions = shared["$defs"]

    def table(reference: str) -> dict[str, Any]:
        return definitions[schemas[reference, "validation"]["$ref"].rsplit("/", 1)[1]]

    keys = table("")["properties"]
    keys["format"]["const"] = FORMAT
    keys["kind"]["enum"] = list(STRUCTURES)
    keys |= {kind: schemas[reference, "validation"] for kind, reference in STRUCTURES.items()}
    for action, catalog in CATALOGS.items():
        definitions[action] = {"oneOf": [_code_table(name, table(reference)) for name, reference in catalog.items()]}
        code = {"$ref": f"#/$defs/{action}"}
        keys[action] = {"anyOf": [code, {"type": "array", "items": code}]}
    keys["sweep"] = {"type": "object", "description": "The values that `ostov sweep` gives to each key."}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **table(""),
        "title": "Ostov job",
        "allOf": [
            {"if": {"properties": {"kind": {"const": kind}}}, "then": {"required": [kind]}} for kind in STRUCTURES
        ],
        "$defs": definitions,
    }


def _code_table(name: str, fields: dict[str, Any]) -> dict[str, Any]:
    keys = {"code": {"const": name}, "label": {"type": "string"}, **fields["properties"]}
    return {**fields, "properties": keys, "required": ["code", *fields.get("required", ())]}
