"""What the exchange knows beyond a form's own starting values, when it must end a case."""

DECISIONS = {}
"""By kind of case: its choices, where its task leads to the record and not to one action."""

INPUTS = {}
