"""People go to the variable for their role, or else print under their own word: never under another's."""

from __future__ import annotations

from mlbib_core.model import schema
from mlbib_core.styles.csl.placing.placement import HEADING, LABELLED, Label, Placement
from mlbib_core.wording.roles import stated_role, words_for

CREDITED = (*schema.with_role("editor"), *schema.with_role("helper", "commentary", "supplement"))
# Styles print these among a work's helpers, and make little else depend on them. APA has `contributor` in its heading.
_CARRIERS = ("director", "compiler", "producer", "narrator")


def place_people(placement: Placement) -> None:
    work = placement.work
    fields = [field for field in CREDITED if field in work.fields and placement.variable_of(field) != "genre"]
    if "namea" in fields and work.has("maintitle") and stated_role(work, "namea") == stated_role(work, "editor"):
        # To biblatex-chicago `namea` edited the volume, and so `editor` the whole.
        fields = [field for field in fields if field != "editor" or not placement.offer(field, "collection-editor")]
    fields.sort(key=lambda field: field not in schema.CSL_VARIABLES)  # a field of a variable's name has the best claim
    placement.take(*fields)
    waiting = [field for field in fields if not _in_own_variable(placement, field)]
    for field in waiting:
        _under_own_word(placement, field)


def _in_own_variable(placement: Placement, field: str) -> bool:
    work = placement.work
    variable = words_for(work, field).variable
    if not variable or (variable == "composer" != field and work.has("author")):  # styles would head the work with it
        return False
    if variable == "contributor" and (work.names("author").collaborators or work.names("editor").collaborators):
        return False
    if variable == "editor" and (holder := placement.sources.get(variable, ("",))[0]):
        editors = placement.values.get(variable) or work.names(holder)
        names = (*getattr(editors, "names", ()), *work.names(field).names)
        placement.values[variable] = work.names(field)._replace(names=names)
        return True
    if field == variable == "editor":  # a style leaves a plain editor out on purpose
        placement.put(field, variable)
        return True
    return bool(placement.offer(field, variable))


def _under_own_word(placement: Placement, field: str) -> None:
    is_editor = field in schema.with_role("editor")
    if not placement.has_style:
        variable = is_editor and placement.offer(field, "contributor")
    else:
        variable = is_editor and placement.offer(field, "editor", sign=HEADING)
        variable = variable or placement.offer(field, *_CARRIERS, sign=LABELLED)
    if variable:
        words = words_for(placement.work, field)
        placement.labels[variable] = Label(words.variable, words.noun, words.verb)
    else:
        placement.rest.append(field)


def label_authors(placement: Placement) -> None:
    """`authortype` says what the authors did, where a style has a place for a label."""
    if stated_role(placement.work, "author") != "author":
        words = words_for(placement.work, "author")
        placement.labels["author"] = Label(noun=words.noun)


def drop_repeated_author(placement: Placement) -> None:
    """The book's author goes unsaid after a part by the same."""
    work = placement.work
    if work.same("bookauthor", "author") and placement.has_style:
        placement.take("bookauthor")
