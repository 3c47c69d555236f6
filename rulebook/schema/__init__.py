"""The shape of the rule data, checked when a product's file is loaded."""

from rulebook.schema.base import ORIGINS, Origin, Rule, Unit, all_for_origin, for_origin
from rulebook.schema.book import Rulebook
from rulebook.schema.factory import FactoryRules
from rulebook.schema.objections import OBJECTION_KINDS, ObjectionKind, ObjectionRule

__all__ = [
    "OBJECTION_KINDS",
    "ORIGINS",
    "FactoryRules",
    "ObjectionKind",
    "ObjectionRule",
    "Origin",
    "Rule",
    "Rulebook",
    "Unit",
    "all_for_origin",
    "for_origin",
]
