"""Names in lists and phrases, and the names by which running text calls a work."""

from __future__ import annotations

from collections import Counter

from mlbib_core.base.marks import pieces, with_pieces
from mlbib_core.base.text import Span, Text, concat, join, plain, wrap
from mlbib_core.languages import Language
from mlbib_core.model.name import Name, NameList
from mlbib_core.model.schema import NAME_FIELDS
from mlbib_core.model.work import Work
from mlbib_core.wording.entry_kinds import PARTS, kind_of, principal_field
from mlbib_core.wording.punctuation import Phrase, enumerated, is_romanised


def has_particle_last(name: Name, work: Work, usually: bool) -> bool:
    """Whether `van Gogh` is listed under G. biblatex's `useprefix` on the name or the entry overrules the style."""
    useprefix = work.options().get("useprefix") if name.useprefix is None else name.useprefix
    return usually if useprefix is None else not useprefix


def inverted(name: Name, *, particle_last: bool) -> Text:
    """`Gogh, Vincent van`, or `van Gogh, Vincent`. A name that begins with the family anyway needs no comma."""
    if name.family_first or name.is_cjk or not name.first:
        return name.full()
    comma = name.language.comma + " " if name.language.rtl else ", "
    if particle_last:
        return join(comma, (name.last, name.junior, join(" ", (name.first, name.von))))
    return join(comma, (name.family(), name.first, name.junior))


def short_name(name: Name) -> Text:
    """The name that a citation shows: the family name, but a CJK name whole."""
    return name.full() if name.is_cjk else name.family()


def listed_name(name: Name, form: Text, around: Language) -> Text:
    """A form of a name as a list prints it: in its language, with its further forms, and bold if highlighted."""
    text = name.marked(form, around)
    if name.beside:
        text = concat(text, beside_text(name, around))
    return wrap("bold", text) if name.highlighted else text


def with_listed_names(text: Text, work: Work) -> Text:
    """A marked reference in which a style has printed bare names, with their further forms and highlighting."""
    people = (each.names(field) for each in (work, work.original) if each for field in NAME_FIELDS & each.fields.keys())
    names = {name.mark: name for each in people for name in (*each.names, *each.collaborators)}
    pieces_left = Counter((span.value, span.detail) for span in pieces(text))

    def listed(span: Span) -> Text:
        if (name := names.get(mark := (span.value, span.detail))) is None:
            return (span,)
        pieces_left[mark] -= 1
        beside = () if pieces_left[mark] else beside_text(name, work.reference_language)
        return concat(Span("bold", (span,)) if name.highlighted else span, beside)

    return with_pieces(text, listed)


def beside_text(name: Name, around: Language) -> Text:
    """What follows a name, with a space before it: the original after a romanised name, and others in brackets."""
    forms = [(_takes_brackets(plain(form.full())), form.marked(form.full(), around)) for form in name.beside]
    return concat(*(concat(" [", text, "]") if is_latin else concat(" ", text) for is_latin, text in forms))


def _takes_brackets(form: str) -> bool:
    return is_romanised(form) and not form.startswith(("(", "["))


def full_names(people: NameList, language: Language) -> Text:
    """`Ilse Quint and Thea Mercer`, without the collaborators."""
    names = [listed_name(name, name.full(), language) for name in people.names]
    return enumerated(names, language, (language.term("etal"),) if people.others else ()) if names else ()


def is_plural(people: NameList) -> bool:
    return len(people.names) > 1 or people.others


def shared_gender(people: NameList) -> str:
    """The gender that a term for these people takes: a mixed group's is masculine, and an unknown one's is none."""
    genders = {name.gender for name in people.names}
    if "" in genders or people.others:
        return "m" if "m" in genders else ""
    return "f" if genders == {"f"} else "m"


def credit(
    phrase: str, people: NameList, language: Language, names: Text = (), *, short: bool = False, source: str = ""
) -> Text:
    """A phrase such as `edited by …` that agrees with the people, or nothing if there are none.

    `names` are the people as a style writes them; `source` is the language that translators worked from.
    """
    if not people:
        return ()
    names, plural, gender = names or full_names(people, language), is_plural(people), shared_gender(people)
    return Phrase(language.phrase(phrase, short=short, plural=plural, gender=gender, names=names, language=source))


def cited_people(work: Work) -> NameList:
    field = principal_field(work)
    return work.names("short" + (field or "author")) or work.names(field)


def cited_names(work: Work, language: Language, *, in_full: bool = False, etal: Text = (), count: int = 0) -> Text:
    """How running text names a work: `Quint`, `Quint and Mercer`, `Quint et al.`; failing names, its title.

    `count` is how many names to show, if not the usual number.
    """
    people = cited_people(work := work.seen_in(language))
    if not people:
        title = wrap("italic", work.text("shorttitle") or work.text("title"))
        return substitute_author(work) or title or work.text("key") or (work.key,)
    names = [name.marked(short_name(name), language) for name in people.names]
    count = len(names) if in_full else count or (1 if people.others or len(names) > 2 else 2)
    if people.others or count < len(names):
        return enumerated(names[:count], language, etal or (language.term("etal"),))
    return enumerated(names, language)


def substitute_author(work: Work) -> Text:
    """What an author-year style puts in place of missing names, unless it is the title."""
    fields = ("label",) if kind_of(work) in (*PARTS, "legal") else ("label", "organization", "institution")
    return next(filter(None, map(work.text, fields)), ())
