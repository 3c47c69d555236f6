"""Tables handed out as CSV or XLSX."""

from toolkit.exports.responses import FORMATS, download

__all__ = ["FORMATS", "download"]
