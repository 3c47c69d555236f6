"""Checking a packing list (码单) against the rulebook, and grouping its pieces into warrants."""

from rulebook.intake.checking import check_list
from rulebook.intake.groups import group_problems, make_group
from rulebook.intake.named_forms import form_problems
from rulebook.intake.named_grades import grade_problems, named_grade
from rulebook.intake.pooling import cut_warrants
from rulebook.intake.records import Consignment, Group, ListedPiece, Report
from rulebook.intake.weighing import counted_weight, gross_weight, has_pieces

__all__ = [
    "Consignment",
    "Group",
    "ListedPiece",
    "Report",
    "check_list",
    "counted_weight",
    "cut_warrants",
    "form_problems",
    "grade_problems",
    "gross_weight",
    "group_problems",
    "has_pieces",
    "make_group",
    "named_grade",
]
