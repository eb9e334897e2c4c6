"""GOST's words for biblatex-gost's keys, in Russian, Ukrainian and English. The Ukrainian are model-written."""

from __future__ import annotations

from mlbib_core.languages import Language

_WORDS = {
    # Degrees: `{}` is the branch of science.
    "phdthesis": ("дис. … канд. {}", "дис. … канд. {}", "PhD thesis"),
    "docthesis": ("дис. … д-ра {}", "дис. … д-ра {}", "doctoral thesis"),
    "phdautoref": ("автореф. дис. … канд. {}", "автореф. дис. … канд. {}", "abstract of a PhD thesis"),
    "docautoref": ("автореф. дис. … д-ра {}", "автореф. дис. … д-ра {}", "abstract of a doctoral thesis"),
    # Roles
    "geneditor": ("общ. ред.", "заг. ред.", "general ed."),
    "gecompiler": ("сост., общ. ред.", "упоряд., заг. ред.", "comp., general ed."),
    "editorcollaborator": ("при ред. уч.", "за ред. участі", "ed. with"),
    "collaborator": ("при уч.", "за участі", "with"),
    "redactor": ("ред.", "ред.", "redacted by"),
    "reviser": ("испр.", "випр.", "rev. by"),
    "founder": ("учр.", "засн.", "founded by"),
    "continuator": ("продолж.", "продовж.", "continued by"),
    "organizer": ("орг.", "орг.", "organized by"),
    "commentator": ("коммент.", "комент.", "commentary"),
    "annotator": ("примеч.", "приміт.", "notes"),
    "introduction": ("вступ. ст.", "вступ. ст.", "introduction"),
    "foreword": ("предисл.", "передм.", "foreword"),
    "afterword": ("послесл.", "післям.", "afterword"),
    # Parts of a whole
    "book": ("кн. {}", "кн. {}", "bk. {}"),
    "issue": ("вып. {}", "вип. {}", "issue {}"),
    "books": ("в {} кн.", "у {} кн.", "{} bks."),
    "parts": ("в {} ч.", "у {} ч.", "{} pts."),
    "issues": ("в {} вып.", "у {} вип.", "{} issues"),
    # Patents
    "patreq": ("заявка", "заявка", "patent application"),
    "invcert": ("а. с.", "а. с.", "inventor’s certificate"),
    "requested": ("заявл.", "заявл.", "filed"),
    "published": ("опубл.", "опубл.", "publ."),
    "priority": ("приоритет", "пріоритет", "priority"),
    "countryru": ("Рос. Федерация", "Рос. Федерація", "Russian Federation"),
    "countryussr": ("СССР", "СРСР", "USSR"),
    "countryua": ("Украина", "Україна", "Ukraine"),
    "countryus": ("США", "США", "USA"),
    "countryuk": ("Великобритания", "Велика Британія", "UK"),
    "countryde": ("Германия", "Німеччина", "Germany"),
    "countryfr": ("Франция", "Франція", "France"),
    "countryeu": ("ЕС", "ЄС", "EU"),
    "countryep": ("ЕС", "ЄС", "EU"),
    "patentru": ("пат. Рос. Федерации", "пат. Рос. Федерації", "Russian patent"),
    "patentussr": ("пат. СССР", "пат. СРСР", "USSR patent"),
    "patreqru": ("заявка на пат. Рос. Федерации", "заявка на пат. Рос. Федерації", "Russian patent application"),
    "patrequssr": ("заявка на пат. СССР", "заявка на пат. СРСР", "USSR patent application"),
    # Media
    "videorecording": ("Видеозапись", "Відеозапис", "Videorecording"),
    "soundrecording": ("Звукозапись", "Звукозапис", "Sound recording"),
    "graphic": ("Изоматериал", "Образотворчий матеріал", "Graphic"),
    "cartographic": ("Карты", "Карти", "Cartographic material"),
    "kit": ("Комплект", "Комплект", "Kit"),
    "motionpicture": ("Кинофильм", "Кінофільм", "Motion picture"),
    "microform": ("Микроформа", "Мікроформа", "Microform"),
    "multimedia": ("Мультимедиа", "Мультимедіа", "Multimedia"),
    "music": ("Ноты", "Ноти", "Music"),
    "object": ("Предмет", "Предмет", "Object"),
    "manuscript": ("Рукопись", "Рукопис", "Manuscript"),
    "text": ("Текст", "Текст", "Text"),
    "braille": ("Шрифт Брайля", "Шрифт Брайля", "Braille"),
    "eresource": ("Электронный ресурс", "Електронний ресурс", "Electronic resource"),
    "content-text": ("Текст : непосредственный", "Текст : безпосередній", "Text : direct"),
    "content-electronic": ("Текст : электронный", "Текст : електронний", "Text : electronic"),
    "site": ("[сайт]", "[сайт]", "[website]"),
    # Notes
    "updated": ("дата обновления: {}", "дата оновлення: {}", "updated: {}"),
    "systemreq": ("систем. требования: {}", "систем. вимоги: {}", "system requirements: {}"),
}


_COLUMNS = {"ru": 0, "uk": 1}


def has_standard_words(language: Language) -> bool:
    """Whether the standards prescribe a reference's words in this language."""
    return language.base in _COLUMNS and not language.romanised


def standard_word(key: str, language: Language) -> str:
    """What a key says in a reference of this language; nothing for an unknown key."""
    return _WORDS[key][_COLUMNS[language.base] if has_standard_words(language) else -1] if key in _WORDS else ""
