"""The field `csl`, by which a `.bib` entry is read as the CSL item that it was exported from.

It holds CSL's type, and then each variable that is not in its usual field: `csl = {interview, medium=howpublished}`.
"""

from __future__ import annotations

from collections.abc import Collection, Mapping

from mlbib_core.model import schema
from mlbib_core.model.entry import Entry
from mlbib_core.model.value import TexValue, Value


def csl_field(entry: Entry, fields: Collection[str]) -> str:
    """The field's value for an entry from CSL data that is written with these fields."""
    usual = _usual_variables(fields, entry.type)
    moved = {variable: field for variable, field in entry.variables.items() if field in fields}
    stated = [f"{variable}={field}" for variable, field in moved.items() if usual.get(variable) != field]
    return ", ".join([entry.csl_type, *(each for each in stated if each.partition("=")[0] in schema.CSL_VARIABLES)])


def read_csl_field(entry: Entry, fields: dict[str, Value]) -> tuple[str, Mapping[str, str]]:
    """CSL's type and the field of each variable. The type is empty if `csl` holds something else."""
    type, *pairs = (part.strip() for part in fields["csl"].source.split(","))
    if type not in schema.CSL_TYPES:
        return "", {}
    stated = {variable.strip(): field.strip() for variable, _, field in (pair.partition("=") for pair in pairs)}
    variables = _usual_variables([field for field in fields if field not in stated.values()], entry.type) | stated
    variables |= {field: field for field in fields if field not in (*schema.FIELDS, *variables.values())}
    for field in fields.keys() - set(variables.values()):
        if schema.FIELDS[field].role in ("subtitle", "addon", "editor", "date"):
            message = f"CSL styles do not see {field}, because the entry has the field csl; delete that"
            entry.add_flaw("csl-data", message, entry.location_of(field))
    if "author" in fields and "contributor" in fields:  # other styles know them as collaborators
        fields["author"] = TexValue(f"{fields['author'].source} with {fields['contributor'].source}")
    return type, {variable: field for variable, field in variables.items() if field in fields}


def _usual_variables(fields: Collection[str], type: str) -> dict[str, str]:
    """The variable of each field: the one that it feeds in a `.bib` entry, or else the first that it keeps."""
    keeps = {schema.field_of_variable(variable, type): variable for variable in reversed(schema.CSL_VARIABLES)}
    variables: dict[str, str] = {}
    for field in fields:
        if declared := schema.FIELDS.get(field):
            is_whole = declared.name in keeps or field.endswith("year")
            variable = (schema.variable_of(declared.name, type)[0] if is_whole else "") or keeps.get(declared.name)
            variables.setdefault(variable or "", field)
    variables.pop("", None)
    return variables
