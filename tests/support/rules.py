from pydantic import BaseModel

from rulebook.schema import Rule


def rules_in(value, name=""):
    if isinstance(value, Rule):
        yield name, value
    if isinstance(value, BaseModel):
        for field, item in value:
            yield from rules_in(item, field)
    elif isinstance(value, tuple):
        for item in value:
            yield from rules_in(item, name)
