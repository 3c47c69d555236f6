from collections.abc import Iterator

from portal.rules.summary.words import TERMS, Line, band, listed, qualified, terms
from rulebook.schema import Rulebook
from rulebook.text import Phrase, plain


def weights(book: Rulebook) -> Iterator[Line]:
    size = f"{plain(book.warrant.quantity)} {book.unit}"
    yield Line(Phrase("One warrant"), qualified(size, TERMS[book.warrant.measure]), book.warrant)
    yield from _over_short(book)
    for rule in book.goods.weighing:
        yield Line(Phrase("Weight that counts"), TERMS[rule.counts], rule)
        if scale := rule.scale_difference:
            if scale.percent:
                text = Phrase("At most ±%(percent)s%% of a warrant", percent=scale.percent)
            else:
                text = Phrase("At most ±%(grams)s g a piece", grams=scale.grams_per_piece)
            yield Line(Phrase("Scale difference"), text, rule)
        if piece := rule.standard_piece:
            text = Phrase(
                "%(weight)s kg each; %(count)s count as a tonne",
                weight=piece.kilograms,
                count=piece.per_tonne,
            )
            yield Line(Phrase("Standard pieces"), text, rule)
    for weight in book.goods.piece_weights:
        allowed: Phrase | str = listed(band(one, weight.unit) for one in weight.allowed)
        if weight.others_by_approval:
            allowed = qualified(allowed, Phrase("others by approval"))
        yield Line(Phrase("Weight of one %(piece)s", piece=TERMS[weight.piece]), allowed, weight)


def _over_short(book: Rulebook) -> Iterator[Line]:
    rule, topic = book.over_short, Phrase("Over-short")
    for origin, limit in (("domestic", rule.domestic), ("imported", rule.imported)):
        if limit is None:
            text = Phrase("None allowed")
        elif rule.kind == "percent":
            text = Phrase("At most ±%(percent)s%% of a warrant", percent=limit)
        else:
            text = Phrase("At most ±%(limit)s %(unit)s a warrant", limit=limit, unit=book.unit)
        if limit and rule.non_standard_pieces_only:
            text = qualified(text, Phrase("for non-standard pieces only"))
        if rule.domestic == rule.imported:
            yield Line(topic, text, rule)
            break
        yield Line(qualified(topic, TERMS[origin]), text, rule)
    paid = book.over_short_settlement
    text = Phrase("With %(party)s, at the nearest month's settlement price", party=TERMS[paid.settled_with])
    yield Line(
        Phrase("Over-short is settled"),
        qualified(text, Phrase("plus the premium")) if paid.adds_premium else text,
        paid,
    )


def quality(book: Rulebook) -> Iterator[Line]:
    rules = book.goods
    for topic, named in ((Phrase("Standards"), rules.standards), (Phrase("Grades"), rules.grades)):
        if named:
            yield Line(topic, listed(named.names), named)
    if rules.grades and rules.grades.imported:
        yield Line(Phrase("Grades of imports"), listed(rules.grades.imported), rules.grades)
    for brands in rules.brands:
        yield Line(
            Phrase("Brands"),
            Phrase("Only those that the exchange lists as: %(lists)s", lists=terms(brands.lists)),
            brands,
        )
    for form in rules.forms:
        yield Line(Phrase("Comes as"), form.phrase, form)
    for alike in rules.likeness:
        yield Line(Phrase("The same throughout a warrant"), terms(alike.attributes), alike)
    if counted := rules.states_piece_count:
        yield Line(Phrase("One warrant"), Phrase("States its weight and its number of pieces"), counted)
    for span in rules.production_span:
        yield Line(
            Phrase("Production dates in a warrant"),
            Phrase("Within %(days)s consecutive days", days=span.days),
            span,
        )
    for size in rules.dimensions:
        yield Line(
            qualified(Phrase("Size"), TERMS[size.of]),
            listed(band(one, size.unit) for one in size.allowed),
            size,
        )
    for papers in rules.documents:
        names = [item.phrase for item in papers.required]
        names += [Phrase("As the exchange's notice requires")] if papers.set_by_notice else []
        yield Line(qualified(Phrase("Documents"), terms(papers.statuses)), listed(names), papers)
    forms = {form.key: form.phrase for form in rules.forms}
    for check in rules.checklist:
        yield Line(
            Phrase("Checked on arrival"),
            qualified(check.phrase, forms[check.form]) if check.form else check.phrase,
            check,
        )
