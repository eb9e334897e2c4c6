"""The words that GOST prescribes for biblatex-gost's keys, in Russian and in English."""

from __future__ import annotations

from mlbib_core.languages import Language

_WORDS = {
    # Degrees: `{}` is the branch of science.
    "phdthesis": ("дис. … канд. {}", "PhD thesis"),
    "docthesis": ("дис. … д-ра {}", "doctoral thesis"),
    "phdautoref": ("автореф. дис. … канд. {}", "abstract of a PhD thesis"),
    "docautoref": ("автореф. дис. … д-ра {}", "abstract of a doctoral thesis"),
    # Roles
    "geneditor": ("общ. ред.", "general ed."),
    "gecompiler": ("сост., общ. ред.", "comp., general ed."),
    "editorcollaborator": ("при ред. уч.", "ed. with"),
    "collaborator": ("при уч.", "with"),
    "redactor": ("ред.", "redacted by"),
    "reviser": ("испр.", "rev. by"),
    "founder": ("учр.", "founded by"),
    "continuator": ("продолж.", "continued by"),
    "organizer": ("орг.", "organized by"),
    "commentator": ("коммент.", "commentary"),
    "annotator": ("примеч.", "notes"),
    "introduction": ("вступ. ст.", "introduction"),
    "foreword": ("предисл.", "foreword"),
    "afterword": ("послесл.", "afterword"),
    # Parts of a whole
    "book": ("кн. {}", "bk. {}"),
    "issue": ("вып. {}", "issue {}"),
    "books": ("в {} кн.", "{} bks."),
    "parts": ("в {} ч.", "{} pts."),
    "issues": ("в {} вып.", "{} issues"),
    # Patents
    "patreq": ("заявка", "patent application"),
    "invcert": ("а. с.", "inventor’s certificate"),
    "requested": ("заявл.", "filed"),
    "published": ("опубл.", "publ."),
    "priority": ("приоритет", "priority"),
    "countryru": ("Рос. Федерация", "Russian Federation"),
    "countryussr": ("СССР", "USSR"),
    "countryus": ("США", "USA"),
    "countryuk": ("Великобритания", "UK"),
    "countryde": ("Германия", "Germany"),
    "countryfr": ("Франция", "France"),
    "countryeu": ("ЕС", "EU"),
    "countryep": ("ЕС", "EU"),
    "patentru": ("пат. Рос. Федерации", "Russian patent"),
    "patentussr": ("пат. СССР", "USSR patent"),
    "patreqru": ("заявка на пат. Рос. Федерации", "Russian patent application"),
    "patrequssr": ("заявка на пат. СССР", "USSR patent application"),
    # Media
    "videorecording": ("Видеозапись", "Videorecording"),
    "soundrecording": ("Звукозапись", "Sound recording"),
    "graphic": ("Изоматериал", "Graphic"),
    "cartographic": ("Карты", "Cartographic material"),
    "kit": ("Комплект", "Kit"),
    "motionpicture": ("Кинофильм", "Motion picture"),
    "microform": ("Микроформа", "Microform"),
    "multimedia": ("Мультимедиа", "Multimedia"),
    "music": ("Ноты", "Music"),
    "object": ("Предмет", "Object"),
    "manuscript": ("Рукопись", "Manuscript"),
    "text": ("Текст", "Text"),
    "braille": ("Шрифт Брайля", "Braille"),
    "eresource": ("Электронный ресурс", "Electronic resource"),
    # Notes
    "updated": ("дата обновления: {}", "updated: {}"),
    "systemreq": ("систем. требования: {}", "system requirements: {}"),
}


def is_russian(language: Language) -> bool:
    return language.base == "ru" and not language.romanised


def standard_word(key: str, language: Language) -> str:
    """What a key says in a reference of this language; nothing for an unknown key."""
    return _WORDS[key][not is_russian(language)] if key in _WORDS else ""
