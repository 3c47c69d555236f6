"""Notes that are no longer written, but that stored findings may hold. Listed, they keep their Chinese."""

from rulebook.text import Phrase

RETIRED = (
    Phrase("The list gives no %(what)s, so all pieces are taken as alike in it.", what=""),
    Phrase("The %(what)s is not given, and must be checked by hand.", what=""),
    Phrase("Without the number of ingots in a bundle, their weight must be checked by hand."),
    Phrase("%(problem)s Other packaging needs the exchange's approval.", problem=""),
    Phrase("Pieces with no measured weight, taken at their labels: %(count)s.", count=""),
)
