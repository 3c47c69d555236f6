from tests.remedies.walks import walk
from tests.support.arrivals import arrived
from warehouses.attendance.models import Attendance


@walk(Attendance)
def attendance(world):
    arrived(world, "BU")
