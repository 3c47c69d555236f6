from portal.dayend.models import ClosedDay

__all__ = ["ClosedDay"]
