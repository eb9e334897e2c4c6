"""Guessed languages, romanised entries and the language files' grammar, under every engine and front end."""

from across_support import everywhere

UNTAGGED = """
@book{a, author = {Ute Joch and Karl Steg}, title = {Die alten Brücken am oberen Main}, publisher = {Furt}, year = 1998}
@article{b, author = {Ada Pier}, title = {Old Bridges of the North}, journal = {Spans}, year = 1999}
@article{c, author = {Eva Bogen}, title = {Vom Bau der Steinbrücken im Spessart}, journal = {Bauen}, year = 2000}
@article{d, author = {Léa Arche}, title = {Les ponts de la Loire}, journal = {Ouvrages}, year = 2001}
"""


@everywhere
def test_an_untagged_foreign_title_keeps_its_case(route, tmp_path):
    text = route.run(tmp_path, UNTAGGED).text
    assert "Ute Joch und" not in text
    if route.engine == "bst":
        assert "Vom bau der steinbrücken im spessart" in text
    else:
        assert "Vom Bau der Steinbrücken im Spessart" in text and "Les ponts de la Loire" in text


@everywhere
def test_languages_words_follow_the_guess_the_script_and_the_grammar(route, tmp_path):
    library = """
    @book{r, author = {Oleg Mostov and Anna Svaia}, title = {Starye mosty}, publisher = {Brod}, year = 2002,
      edition = 2, langid = {russian}}
    @book{s, author = {Ana Vado and Inés Arco}, title = {Puentes}, publisher = {Orilla},
      year = 2003, langid = {spanish}}
    """
    printed = route.run(tmp_path, UNTAGGED + library, guess_language="full")
    assert "Starye mosty" in printed.text and not set(printed.text) & set("изд")
    if route.engine not in ("bst", "pybtex"):  # these have their own words
        assert " und Karl Steg" in printed.text
        assert " e Inés Arco" in printed.text
