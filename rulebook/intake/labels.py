"""What messages call the things that must be alike."""

from rulebook.text import Phrase

LABELS = {
    "producer": Phrase("producer"),
    "brand": Phrase("brand"),
    "grade": Phrase("grade"),
    "quality_class": Phrase("quality class"),
    "size": Phrase("size"),
    "shape": Phrase("shape"),
    "form": Phrase("form"),
    "pieces_per_bundle": Phrase("ingots in a bundle"),
    "packaging": Phrase("packaging"),
    "batch": Phrase("batch"),
    "bill_of_lading": Phrase("bill of lading"),
    "diameter": Phrase("diameter"),
    "length": Phrase("length"),
    "width": Phrase("width"),
    "thickness": Phrase("thickness"),
    "edge": Phrase("edge"),
    "grammage": Phrase("grammage"),
    "roll_diameter": Phrase("roll diameter"),
    "core_diameter": Phrase("core diameter"),
}
