"""Yes and no, as people and their spreadsheets write them."""

from band.tables.formats.cells import Cell, cell_text

# A cross such as ✗ is in neither: it ticks a box for some, and denies for others.
_YES = (
    "yes y true t 1 1.0 1,0 1.00 1,00 x ✓ ✔ ☑ ✅ ja j wahr waar sant sand oui vrai sí si sì "
    "verdadero vero sim verdadeiro tak prawda ano pravda kyllä tosi igen igaz evet doğru "
    "да истина 是 はい"
)
_NO = (
    "no n false f 0 0.0 0,0 0.00 0,00 ☐ nein falsch nee onwaar nej nei falskt falsk usann non faux "
    "falso não nao nie fałsz ne nepravda ei epätosi nem hamis hayır yanlış нет ложь 否 いいえ"
)
_MEANINGS = {
    spelling.casefold(): meaning
    for words, meaning in ((_YES, True), (_NO, False))
    for word in words.split()
    for spelling in (word, word.upper())
}


def mark_of(cell: Cell) -> bool | None:
    """Return None for a cell that says neither yes nor no."""
    return _MEANINGS.get(cell_text(cell).casefold().removesuffix("\N{VARIATION SELECTOR-16}"))
