"""How letters sort where a language's order says nothing. This follows CLDR's root order."""

from __future__ import annotations

# By script, in the order of the blocks. Other scripts follow in the order of their code points.
ALPHABETS = {
    "Latn": "aɐɑbɓcƈdɖɗeǝəɛfƒgɠɣhiɨɩjkƙlmnɲŋoɔɵpƥqĸrʀsʃtƭʈuʉʊvʋwxyƴzʒƿʔ",
    "Grek": "αβγδεϝϛζηθικλμνξοπϟϙρστυφχψωϡ",
    "Cyrl": "аәӕбвгғҕӷдђҙеєжҗзѕӡиійјкқӄҡҟҝлӆљмӎнӊңӈҥњоөпҧҁрсҫтҭћуүұѹфхҳһѡцҵчҷӌҹҽҿџшщъыьѣэюяѥѧѫѩѭѯѱѳѵҩӏ",
    "Hebr": "אבגדהוזחטיכלמנסעפצקרשת",
    "Arab": "ءآأٱؤإئاٮبٻپڀةتثٹٺټٽٿجڃڄچڇحخځڅدذڈډڊڌڍڏرزڑړڕږڙژسشښصضطظعغفڤڦٯقكکڪګڭگڱڳلڵمنںڻڼهھہۃەوۆۇۈۋۏىيیۍێېے",
}

# Letters that Unicode does not take apart: their base letters, and the mark whose weight they have.
BASE_LETTERS = {
    "æ": ("ae", "\u0363"), "œ": ("oe", "\u0363"), "ß": ("ss", "\u0363"), "þ": ("th", "\u0363"),
    "ø": ("o", "\u0338"), "đ": ("d", "\u0335"), "ð": ("d", "\u0363"), "ħ": ("h", "\u0335"), "ı": ("i", "\u0363"),
    "ȷ": ("j", "\u0363"), "ł": ("l", "\u0335"), "ŧ": ("t", "\u0335"), "ƀ": ("b", "\u0335"), "ǥ": ("g", "\u0335"),
    "ƶ": ("z", "\u0335"), "ґ": ("г", "\u0363"),
    "ς": ("σ", ""), "ך": ("כ", ""), "ם": ("מ", ""), "ן": ("נ", ""), "ף": ("פ", ""), "ץ": ("צ", ""),
}  # fmt: skip

# Accents in their order. The others follow in the order of their code points.
ACCENTS = (
    "\u0313\u0314"  # Greek breathings
    "\u0301\u0300\u0306\u0302\u030c\u030a"  # acute, grave, breve, circumflex, caron, ring
    "\u0342\u0308\u030b\u0303\u0307"  # perispomeni, diaeresis, double acute, tilde, dot above
    "\u0338\u0327\u0328\u0304\u0335"  # slash, cedilla, ogonek, macron, stroke
)
