from portal.demo import trucks
from portal.demo.cast import Cast
from portal.demo.goods import arrive, declare, make_warrants, preview, weight_of
from portal.demo.stories.script import Script, tonnes
from rulebook.catalog import product_codes, rulebook_for
from toolkit import clock
from warehouses.declarations import services as declarations


def bitumen_comes_in(cast: Cast) -> Script:
    yield 26
    declaration = declare(cast, "BU", tonnes(2000))
    yield 25
    declarations.approve(cast.exchange, declaration)
    yield 22
    make_warrants(cast, arrive(cast, declaration, tonnes(1940)), 194)


def declaration_is_never_used(cast: Cast) -> Script:
    yield 24
    declarations.approve(cast.exchange, declare(cast, "BU", tonnes(1000)))


def declaration_awaits_approval(cast: Cast) -> Script:
    yield 0
    declare(cast, "BU", tonnes(2000))


def rebar_expires(cast: Cast) -> Script:
    """One warrant has turned to spot, and another will as today ends."""
    for days_ago in (55, 50):
        yield days_ago
        trucks.take_in(cast, "RB", produced_on=clock.today() - 40 * clock.DAY)


def every_product_comes_in(cast: Cast) -> Script:
    yield 21
    books = [rulebook_for(product, clock.today()) for product in product_codes()]
    counts = {
        book.code: max(2, int((book.declaration.minimum or 0) / book.warrant.quantity)) for book in books
    }
    ahead = {
        book.code: declare(cast, book.code, weight_of(book.code, counts[book.code]))
        for book in books
        if book.declaration.days_ahead
    }
    yield 19
    for declaration in ahead.values():
        declarations.approve(cast.exchange, declaration)
    yield 6
    for product, count in counts.items():
        if product in ahead:
            make_warrants(cast, arrive(cast, ahead[product], weight_of(product, count)), count)
        elif product == "BU":
            tankers = declare(cast, product, tonnes(90))
            declarations.approve(cast.exchange, tankers)
            for turn, weight in enumerate(("30.42", "29.86", "30.16"), 1):
                trucks.truck_in(cast, tankers, tonnes(weight), last=turn == 3)
            trucks.make_warrants(cast, tankers)
        else:
            trucks.take_in(cast, product, count)


def copper_awaits_the_clerk(cast: Cast) -> Script:
    yield 1
    declaration = declare(cast, "CU", weight_of("CU", 3))
    declarations.approve(cast.exchange, declaration)
    yield 0
    preview(cast, arrive(cast, declaration, declaration.quantity), 3)


STORIES = (
    bitumen_comes_in,
    declaration_is_never_used,
    declaration_awaits_approval,
    rebar_expires,
    every_product_comes_in,
    copper_awaits_the_clerk,
)
