"""The words for biblatex's localisation keys, and for those of its APA, Chicago and MLA packages."""

from __future__ import annotations

from functools import cache

from mlbib_core.base.records import NamedTuple
from mlbib_core.base.text import plain
from mlbib_core.languages.csl_locales import locale_word
from mlbib_core.languages.language import Language
from mlbib_core.languages.vocabulary import PHRASES, TERMS

# The keys that a language file has under another name, as a term or as a phrase without its parts.
_RENAMED = {
    "mathesis": "mastersthesis", "bathesis": "bachelorsthesis", "patreq": "patent-request", "newseries": "new-series",
    "nodate": "no-date", "andothers": "etal", "andmore": "etal", "jourvol": "volume", "partvolume": "book",
    "subverbo": "sub-verbo", "inseries": "in", "byeditor": "edited-by", "bytranslator": "translated-by",
    "reviewof": "review-of", "reprintof": "reprint-of", "reprintas": "reprinted-as", "reprintfrom": "reprinted-from",
    "translationof": "translation-of", "translationas": "translated-as", "origpubas": "originally-published-as",
    "origpubin": "originally-published-in", "urlseen": "accessed", "origedition": "original-edition",
}  # fmt: skip
_MONTHS = "january february march april may june july august september october november december"

# The other keys: `key = long form / short form`. A language that has no table or no row takes the English words.
# The translations are model-written.
_WORDS = {
    "en": """
        oldseries = old series / o.s.; revisededition = revised edition / rev. ed.; jourser = series / ser.
        pseudonym = pseudonym / pseud.; supplement = supplement / suppl.; preface = preface; see = see
        seealso = see also; confer = cf.; passim = passim; ibidem = ibid.; idem = idem; opcit = op. cit.
        quotedin = quoted in / qtd. in; commenton = comment on; by = by; byauthor = by; bypublisher = by; of = of
        ofseries = of; on = on; present = present; selfpublished = self-published / self-pub.; urlfrom = available from
        archivedat = archived at; hereinafter = hereinafter; citedas = henceforth cited as; proposed = proposed
        repealed = repealed; commonera = CE; beforecommonera = BCE; annodomini = AD; beforechrist = BC
        datacd = CD-ROM; audiocd = audio CD; tvseries = TV series; tvepisode = TV series episode
        tvbroadcast = TV broadcast; podcast = audio podcast; speech = speech audio recording
        podcastepisode = audio podcast episode; powerpoint = PowerPoint slides
        lecturenotes = lecture notes; manunpub = unpublished manuscript; maninprep = manuscript in preparation
        mansub = manuscript submitted for publication; specissue = special issue
        execorder = Executive Order / Exec. Order
        constitution = Constitution / Const.; amendment = amendment / amend.; article = article / art.
        resolution = Resolution / Res.; senate = Senate / S.; houseofrepresentatives = House of Representatives / H.R.
        us = United States / U.S.; unitednations = United Nations / U.N.; season = season; episode = episode
        founder = founder; continuator = continuator; redactor = redactor; reviser = reviser; conductor = conductor
        choreographer = choreographer; librettist = librettist; adaptor = adaptor; screenplay = screenplay
        generaleditor = general editor; guestexpert = guest expert; execdirector = executive director
        holder = holder; collaboration = Collaboration
        byfounder = founded by; bycontinuator = continued by; byredactor = redacted by; byreviser = revised by
        byconductor = conducted by; bychoreographer = choreographed by; bylibrettist = libretto by
        byadaptor = adapted by; byscreenplay = screenplay by; byholder = held by
        byintroduction = with an introduction by; byforeword = with a foreword by; byafterword = with an afterword by
        bycommentary = with a commentary by; byannotations = with annotations by
    """,
    "de": """
        oldseries = alte Folge / a. F.; revisededition = überarbeitete Auflage / überarb. Aufl.; jourser = Serie / Ser.
        pseudonym = Pseudonym / Pseud.; supplement = Beiheft; preface = Vorwort; see = siehe; seealso = siehe auch
        confer = vgl.; ibidem = ebd.; commenton = Kommentar zu; by = von; byauthor = von; holder = Inhaber
        founder = Begründer; continuator = Fortführer; redactor = Bearbeiter; reviser = Überarbeiter
        conductor = Dirigent; byfounder = begründet von; bycontinuator = fortgeführt von; byredactor = bearbeitet von
        byreviser = überarbeitet von; byconductor = dirigiert von
    """,
    "fr": """
        oldseries = ancienne série / anc. sér.; revisededition = édition revue / éd. rev.; jourser = série / sér.
        pseudonym = pseudonyme / pseud.; supplement = supplément / suppl.; preface = préface; see = voir
        seealso = voir aussi; commenton = commentaire sur; by = par; byauthor = par; holder = titulaire
        founder = fondateur; continuator = continuateur; redactor = rédacteur; reviser = réviseur
        conductor = chef d’orchestre; byfounder = fondé par; bycontinuator = continué par; byredactor = rédigé par
        byreviser = révisé par; byconductor = dirigé par
    """,
    "es": """
        oldseries = serie antigua; revisededition = edición revisada / ed. rev.; jourser = serie / ser.
        pseudonym = seudónimo / seud.; supplement = suplemento / supl.; preface = prefacio; see = véase
        by = por; byauthor = por; holder = titular; founder = fundador; continuator = continuador; redactor = redactor
        reviser = revisor; conductor = director; byfounder = fundado por; byreviser = revisado por
    """,
    "it": """
        oldseries = vecchia serie; revisededition = edizione riveduta / ed. riv.; jourser = serie / ser.
        pseudonym = pseudonimo / pseud.; supplement = supplemento / suppl.; preface = prefazione; see = vedi
        by = di; byauthor = di; holder = titolare; founder = fondatore; continuator = continuatore; redactor = redattore
        reviser = revisore; conductor = direttore; byfounder = fondato da; byreviser = riveduto da
    """,
    "nl": """
        oldseries = oude reeks; revisededition = herziene druk / herz. dr.; jourser = reeks; pseudonym = pseudoniem
        preface = voorwoord; see = zie; by = door; byauthor = door; holder = houder; founder = oprichter
        continuator = voortzetter; redactor = bewerker; reviser = herziener; conductor = dirigent
    """,
    "pt": """
        oldseries = série antiga; revisededition = edição revista / ed. rev.; jourser = série / sér.
        pseudonym = pseudónimo / pseud.; preface = prefácio; see = ver; by = por; byauthor = por; holder = titular
        founder = fundador; continuator = continuador; redactor = redator; reviser = revisor; conductor = maestro
    """,
    "ru": """
        oldseries = старая серия / стар. сер.; revisededition = переработанное издание / перераб. изд.
        jourser = серия / сер.; pseudonym = псевдоним / псевд.; preface = предисловие / предисл.; see = см.
        holder = патентообладатель; founder = основатель; continuator = продолжатель; redactor = редактор
        reviser = редактор; conductor = дирижёр
    """,
}

# The roles that CSL has a variable for; and other keys for them.
_CSL_ROLES = (
    "editor", "translator", "compiler", "director", "chair", "collection-editor", "composer", "contributor", "curator",
    "editorial-director", "editor-translator", "executive-producer", "guest", "host", "illustrator", "interviewer",
    "narrator", "organizer", "performer", "producer", "recipient", "script-writer", "series-creator",
)  # fmt: skip
_OTHER_ROLES = (
    "founder", "continuator", "redactor", "reviser", "conductor", "choreographer", "librettist", "adaptor", "holder",
    "screenplay", "generaleditor", "guestexpert", "execdirector", "introduction", "foreword", "afterword",
    "commentary", "annotations",
)  # fmt: skip
_SAME_ROLES = {
    "collaborator": "contributor", "execproducer": "executive-producer", "writer": "script-writer",
    "creator": "series-creator", "serieseditor": "collection-editor", "series": "collection-editor",
    "organiser": "organizer", "volume": "editor", "commentator": "commentary", "annotator": "annotations",
    **{role.replace("-", ""): role for role in _CSL_ROLES},
}  # fmt: skip


class RoleWords(NamedTuple):
    """What people are called: after their names, and before them. `variable` is CSL's for the role, if it has one."""

    noun: str
    verb: str
    variable: str = ""


@cache
def _table(language: str) -> dict[str, tuple[str, str]]:
    rows = (row.partition("=") for row in _WORDS.get(language, "").replace("\n", ";").split(";") if row.strip())
    return {key.strip(): (words.split("/")[0].strip(), words.split("/")[-1].strip()) for key, _, words in rows}


def _own_words(key: str, language: Language, short: bool = False) -> str:
    return _table("" if language.romanised else language.base).get(key, ("", ""))[short]


def package_words(key: str, language: Language, *, short: bool = False) -> str:
    """The words for a key that no language file has a term for; nothing for any other."""
    return _own_words(key, language, short) or _table("en").get(key, ("", ""))[short]


def key_words(key: str, language: Language, *, short: bool = False) -> str:
    r"""What `\bibstring{key}` prints. An unknown key prints as typed."""
    name = _RENAMED.get(key, key)
    if name in TERMS or name.removesuffix("s") in TERMS:
        return language.term(name if name in TERMS else name[:-1], short=short, plural=name not in TERMS)
    if name in PHRASES:
        return plain(language.phrase(name, **dict.fromkeys(PHRASES[name], ""))).strip()  # type: ignore[arg-type]
    if key in (months := _MONTHS.split()):
        return language.month(months.index(key) + 1, short=short)
    if words := package_words(key, language, short=short):
        return words
    for prefix in ("by", "cby", "with"):
        if key.startswith(prefix) and (role := _role_key(key.removeprefix(prefix))):
            return role_words(role, language).verb
    return role_words(key, language).noun


def _role_key(typed: str) -> str:
    """The key of a known role, which may be typed as a plural, or in the English words that go before names."""
    words = typed.lower()
    for key in (squeezed := words.replace(" ", "").replace("-", ""), squeezed.removesuffix("s")):
        key = _SAME_ROLES.get(key, key)
        if key in _CSL_ROLES or key in _OTHER_ROLES:
            return key
    return next((role for role in _CSL_ROLES if locale_word("en-US", role, "verb") == words), "")


def role_words(typed: str, language: Language, *, plural: bool = False) -> RoleWords:
    """The words for a role such as `narrator`, `founder` or `read by`. An unknown one prints as typed."""
    if typed == "none":  # biblatex-chicago's, for performers
        return RoleWords("", "")
    if not (key := _role_key(typed)):
        return RoleWords(typed, typed if typed.endswith(" by") else typed + language.colon)
    variable = key if key in _CSL_ROLES else ""
    if variable and (language.base == "en" or language.csl_locale != "en-US"):
        noun, verb = (locale_word(language.csl_locale, key, form, plural) for form in ("long", "verb"))
    else:
        noun, verb = _own_words(key, language), _own_words("by" + key, language)
        noun += "s" * (plural and language.base == "en" and noun.endswith(("r", "t")))
    if key in TERMS:
        noun = language.term(key, plural=plural)
    noun = noun or package_words(key, language) or typed
    return RoleWords(noun, verb or noun + language.colon, variable)
