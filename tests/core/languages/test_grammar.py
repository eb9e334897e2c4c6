import pytest
from support import fold

from mlbib_core.base.text import NBSP, Span, plain
from mlbib_core.languages import Languages, month_number

get = Languages().get


def phrase(tag, name, **arguments):
    return fold(plain(get(tag).phrase(name, **arguments)))


@pytest.mark.parametrize(
    ("tag", "month", "day", "no_year"),
    [
        ("en", "October 1998", "October 1, 1998", "October 1"),
        ("en-AU", "October 1998", "1 October 1998", "1 October"),
        ("fr", "octobre 1998", "1er octobre 1998", "1er octobre"),
        ("de", "Oktober 1998", "1. Oktober 1998", "1. Oktober"),
        ("es", "octubre de 1998", "1 de octubre de 1998", "1 de octubre"),
        ("ca", "octubre de 1998", "1 d’octubre de 1998", "1 d’octubre"),
        ("pl", "październik 1998", "1 października 1998", "1 października"),
        ("ru", "октябрь 1998", "1 октября 1998", "1 октября"),
        ("el", "Οκτώβριος 1998", "1 Οκτωβρίου 1998", "1 Οκτωβρίου"),
        ("fi", "lokakuu 1998", "1. lokakuuta 1998", "1. lokakuuta"),
        ("hu", "1998. október", "1998. október 1.", "október 1."),
        ("lt", "1998 m. spalis", "1998 m. spalio 1 d.", "spalio 1 d."),
        ("ja", "1998年10月", "1998年10月1日", "10月1日"),
        ("cy", "Hydref 1998", "1 Hydref 1998", "1 Hydref"),
    ],
)
def test_dates(tag, month, day, no_year):
    dates = [get(tag).date(1998, 10), get(tag).date(1998, 10, 1), get(tag).date(None, 10, 1)]
    assert list(map(fold, dates)) == [month, day, no_year]


@pytest.mark.parametrize(
    ("tag", "parts", "expected"),
    [
        ("en", (-44,), "44 BC"),
        ("en", ("-0044", 3, 15), "March 15, 44 BC"),
        ("de", (-44,), "44 v. Chr."),
        ("hu", (-44,), "i. e. 44"),
        ("hr", (-44, 3), "ožujak 44. pr. Kr."),
        ("en", ("in press",), "in press"),
        ("en", (None,), ""),
        ("hu", (1998, "tavasz"), "1998. tavasz"),
        ("de-AT", (1998, 1), "Jänner 1998"),
    ],
)
def test_eras_and_literal_parts(tag, parts, expected):
    assert fold(get(tag).date(*parts)) == expected


@pytest.mark.parametrize(
    ("tag", "start", "end", "expected"),
    [
        ("en", (1998, 5, 3), (1998, 5, 5), "May 3–5, 1998"),
        ("de", (1998, 5, 3), (1998, 5, 5), "3.–5. Mai 1998"),
        ("en", (1998, 5, 30), (1998, 6, 2), "May 30 – June 2, 1998"),
        ("en", (1998, 5, None), (1998, 6, None), "May–June 1998"),
        ("hu", (1998, 5, None), (1998, 6, None), "1998. május – június"),
        ("en", (1998, None, None), (2001, None, None), "1998–2001"),
        ("en", (1998, None, None), (None, None, None), "1998–"),
        ("en", (1998, 5, None), (1998, 5, None), "May 1998"),
    ],
)
def test_ranges_say_what_they_share_once(tag, start, end, expected):
    assert get(tag).date_range(start, end) == expected


def test_short_months_keep_their_case_form():
    assert get("en").date(1998, 9, short=True) == "Sept. 1998"
    assert [get("ru").date(1998, 5, day, short=True) for day in (None, 9)] == ["май 1998", "9 мая 1998"]


def test_months_are_recognised():
    assert [month_number(word, None) for word in ("Sept.", "DEC", "February", "Mai", "")] == [9, 12, 2, None, None]
    assert [month_number(word, get("pl")) for word in ("Wrzesień", "września", "sep", "x")] == [9, 9, 9, None]


@pytest.mark.parametrize(
    ("tag", "expected"),
    [
        ("en", "1st 2nd 3rd 11th 13th 21st 112th"),
        ("fr", "1re 2e 3e 11e 13e 21e 112e"),
        ("de", "1. 2. 3. 11. 13. 21. 112."),
        ("pt", "1.ª 2.ª 3.ª 11.ª 13.ª 21.ª 112.ª"),
        ("el", "1η 2η 3η 11η 13η 21η 112η"),
        ("sv", "1:a 2:a 3:e 11:e 13:e 21:a 112:e"),
        ("uk", "1-ше 2-ге 3-тє 11-те 13-те 21-ше 112-те"),
    ],
)
def test_ordinals_agree_with_the_edition(tag, expected):
    assert " ".join(get(tag).ordinal(number, term="edition") for number in (1, 2, 3, 11, 13, 21, 112)) == expected


def test_other_terms_have_other_genders():
    assert get("fr").ordinal(1) == get("fr").ordinal(1, term="volume") == "1er"
    assert phrase("ro", "edition", ordinal=get("ro").ordinal(2, term="edition")) == "ediția a 2-a"


@pytest.mark.parametrize(
    ("tag", "volume", "number"),
    [
        ("en", "volume 7 of Rivers", "number 7 in Rivers"),
        ("de", "Band 7 der Reihe Rivers", "Rivers 7"),
        ("hu", "Rivers, 7. kötet", "Rivers 7"),
        ("zh", "Rivers第7卷", "Rivers第7号"),
    ],
)
def test_series_forms(tag, volume, number):
    assert phrase(tag, "volume-of-series", volume="7", series="Rivers") == volume
    assert phrase(tag, "number-in-series", number="7", series="Rivers") == number


def test_a_translators_gender_and_number():
    forms = [
        phrase("pl", "translated-by", names="N", gender=gender, plural=plural)
        for plural in (False, True)
        for gender in ("m", "f", "")
    ]
    assert forms == ["przełożył N", "przełożyła N", "przeł. N", "przełożyli N", "przełożyły N", "przeł. N"]


@pytest.mark.parametrize(
    ("tag", "english", "swedish"),
    [
        ("en", "from English", "from Swedish"),
        ("fr", "de l’anglais", "du suédois"),
        ("de", "aus dem Englischen", "aus dem Schwedischen"),
        ("it", "dall’inglese", "dallo svedese"),
        ("ru", "с английского", "со шведского"),
        ("cs", "z angličtiny", "ze švédštiny"),
        ("hu", "angolból", "svédből"),
        ("fi", "englannin kielestä", "ruotsin kielestä"),
        ("ga", "ón mBéarla", "ón Sualainnis"),
    ],
)
def test_the_language_of_an_original_is_declined(tag, english, swedish):
    assert [get(tag).name_of(get(other), "from") for other in ("en-GB", "sv")] == [english, swedish]


def test_parts_stay_rich_text_and_are_not_read_as_patterns():
    title = Span("italic", ("{title} <in>",))
    assert get("en").phrase("in", title=(title,)) == ("in ", title)
    assert get("tr").phrase("in", title=(title,)) == (title, " içinde")


def test_a_word_is_tied_to_a_short_number_and_an_abbreviation_to_any():
    assert get("en").phrase("pages", number="7") == (f"page{NBSP}7",)
    assert get("en").phrase("pages", number="7–19", plural=True) == ("pages 7–19",)
    assert get("en").phrase("pages", number="7–19", plural=True, short=True) == (f"pp.{NBSP}7–19",)


def test_letter_case_follows_the_language():
    assert (get("tr").upper("ışık izi"), get("tr").lower("IŞIK İZİ")) == ("IŞIK İZİ", "ışık izi")
    assert (get("en").upper("izi"), get("tr").capitalize("izi")) == ("IZI", "İzi")
    assert get("nl").capitalize("ijzer en DNA") == "IJzer en DNA"
    assert (get("el").upper("Έλλη και θάλασσα"), get("el").capitalize("έλλη")) == ("ΕΛΛΗ ΚΑΙ ΘΑΛΑΣΣΑ", "Έλλη")
    assert get("el").lower("ΟΔΟΣ") == "οδος"
    assert get("en").capitalize("") == ""


@pytest.mark.parametrize(
    ("tag", "name", "initial"),
    [("hu", "Zsófia", "Zs"), ("hu", "Dzsenifer", "Dzs"), ("en", "Zsófia", "Z"), ("hr", "Ljerka", "Lj"),
     ("nl", "IJsbrand", "IJ"), ("en", "Ọ\u0300la", "Ọ\u0300"), ("en", "", "")],
)  # fmt: skip
def test_initials_keep_digraphs_and_marks(tag, name, initial):
    assert get(tag).initial(name) == initial


def test_conventions():
    assert [tag for tag in ("en", "en-GB", "de", "fr", "cy") if get(tag).changes_case] == ["en", "en-GB"]
    assert [tag for tag in ("hu", "zh", "ja", "ko", "en", "fi") if get(tag).family_first] == ["hu", "zh", "ja", "ko"]
    assert [(get(tag).rtl, get(tag).comma) for tag in ("fa", "ur", "he", "zh")] == [
        (True, "،"), (True, "،"), (True, ","), (False, "，"),
    ]  # fmt: skip
    assert get("fr").quotes == (f"«{NBSP}", f"{NBSP}»", "“", "”")
    assert get("de-CH").quotes == ("«", "»", "‹", "›")


def test_hungarian_requires_an_address_and_no_publisher():
    assert ("address",) in get("hu").required_fields("book")
    assert ("publisher",) not in get("hu").required_fields("book")
    assert get("de").required_fields("book") == (("author", "editor"), ("title",), ("publisher",), ("year",))
    assert get("de").required_fields("misc") == ()


def test_a_locales_straight_apostrophe_is_curled():
    assert get("nl").term("page", plural=True) == "pagina’s"


@pytest.mark.parametrize(
    ("second", "word"),
    [("Inés Vado", "e"), ("I. Vado", "e"), ("Hilario Vado", "e"), ("Ybarra", "e"), ("Hierro", "y"), ("Yolanda", "y")],
)
def test_spanish_and_follows_the_next_sound(second, word):
    assert phrase("es-MX", "and", first="Ana", second=second) == f"Ana {word} {second}"


def test_a_replaced_and_is_not_varied():
    assert Languages(terms={"spanish": {"and": "&"}}).get("es").and_before("Inés") == "&"


def test_japanese_names_are_joined_by_a_dot():
    assert (phrase("ja", "and", first="甲", second="乙"), get("ja").and_before("乙")) == ("甲・乙", "")


def test_french_ordinal_endings_are_raised():
    assert get("fr").phrase("edition", ordinal="1re") == ("1", Span("superscript", ("re",)), " édition")
    assert get("fr").raised("1er mai, 2 ex.") == ("1", Span("superscript", ("er",)), " mai, 2 ex.")
    assert get("en").raised("2nd") == ("2nd",)


def test_danish_pages_are_plural_only_when_counted():
    assert phrase("da", "pages", plural=True, number="50–90") == "side 50–90"
    assert phrase("da", "pages-count", plural=True, number="90") == "90 sider"


@pytest.mark.parametrize(("month", "words"), [(1, "5. janvārī"), (5, "5. maijā"), (8, "5. augustā")])
def test_a_latvian_date_of_access_is_in_the_locative(month, words):
    assert phrase("lv", "accessed", date=get("lv").date(2020, month, 5)).endswith(f"2020. gada {words}")


def test_babelbibs_own_words_yield_to_the_users():
    assert [each.term("mastersthesis") for each in (get("de-AT"), get("de-AT").for_babelbib())] == [
        "Masterarbeit",
        "Diplomarbeit",
    ]
    assert Languages(terms={"de": {"mastersthesis": "MA"}}).get("de").for_babelbib().term("mastersthesis") == "MA"


@pytest.mark.parametrize(
    ("tag", "note"),
    [("en", "In Japanese"), ("de", "Auf Japanisch"), ("ru", "На японском языке"), ("cs", "V japonštině"),
     ("pl", "W języku japońskim"), ("uk", "Японською мовою"), ("zh", "日文"), ("tr", "Japonca"), ("cy", "Japaneeg")],
)  # fmt: skip
def test_the_note_of_a_works_language(tag, note):
    assert get(tag).language_note(get("ja-Latn")) == note


def test_a_short_source_language_falls_back_to_the_long_one():
    found = [get("ru").name_of(get(tag), "from-short") for tag in ("en-GB", "sv", "cy")]
    assert found == ["с англ.", "со швед.", "с валлийского"]
