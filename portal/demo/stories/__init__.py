from functools import partial

from portal.demo.stories import factory, warehouse

STORIES = (
    warehouse.bitumen_comes_in,
    warehouse.declaration_is_never_used,
    warehouse.declaration_awaits_approval,
    warehouse.rebar_expires,
    factory.owner_comes_late,
    factory.owner_never_comes,
    partial(factory.factory_fails, product="RB", pickup_days_ago=20),
    partial(factory.factory_fails, product="AO", pickup_days_ago=30),
    partial(factory.factory_fails, product="AO", pickup_days_ago=16),
    factory.owner_objects,
    factory.pickup_starts_today,
    factory.warrants_in_hand,
)
