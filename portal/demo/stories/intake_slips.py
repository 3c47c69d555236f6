"""Slips on the way in, and how they are put right."""

from portal.demo.cast import Cast, party_of
from portal.demo.goods import declare
from portal.demo.stories.script import Script, tonnes
from receipts.issues import steps
from receipts.issues.from_factory import apply_to_issue
from receipts.issues.recalling import recall
from warehouses.declarations.contests import contest_deposit
from warehouses.declarations.services import approve


def warrant_goes_to_the_wrong_code(cast: Cast) -> Script:
    yield 3
    issue = apply_to_issue(
        cast.factory, facility=cast.mill, product="RB", owner=party_of(cast.owner2), count=1
    )
    steps.approve(cast.exchange, issue)
    steps.issue_warrants(cast.factory, issue)
    recall(cast.factory, issue, reason="示例：客户编码录入有误。")


def forfeit_is_contested(cast: Cast) -> Script:
    yield 18
    declaration = declare(cast, "BU", tonnes(200))
    approve(cast.exchange, declaration)
    yield 0
    contest_deposit(
        cast.owner, declaration, delivered=tonnes(200), reason="示例：货物按期到库，仓库未予接卸。"
    )


STORIES = (warrant_goes_to_the_wrong_code, forfeit_is_contested)
