"""One whole day-end, with every nightly step."""

from datetime import date
from typing import Any

from django.db import connection

from benchmarks.jobs.job import Job, expect, open_day, sql
from benchmarks.jobs.running_pickups import start_pickups
from exchange.ledger.models import Charge
from portal.dayend.closing import close_days
from portal.dayend.models import ClosedDay
from portal.seals.journals import JOURNALS, VERSION, Tally
from receipts.pickups.models import Pickup
from receipts.storage.monthly import month_end
from receipts.warrants.models import Movement, State, Warrant
from toolkit import clock

EXPIRIES, PICKUPS = 10_000, 2_000


def _pass_as_closed(day: date) -> None:
    """With a stand-in seal, since a real first one would hash the registry's whole history."""
    parts = {}
    with connection.cursor() as cursor:
        for name, journal in JOURNALS[VERSION].items():
            cursor.execute(f"SELECT coalesce(max(id), 0) FROM {journal.table}")
            parts[name] = Tally(cursor.fetchone()[0]).part()
    ClosedDay.objects.get_or_create({"seal": "0" * 64, "seal_parts": parts}, day=day)


class DayEnd(Job):
    def set_up(self) -> None:
        """Passes over the registry's own open days, and a month's last day, which has the bills."""
        day = max(open_day(), clock.today() + clock.DAY)
        while day == month_end(day):
            day += clock.DAY
        _pass_as_closed(day - clock.DAY)
        Warrant.objects.filter(state=State.LIVE, valid_through__lte=day).update(
            valid_through=day + 90 * clock.DAY
        )

    def run(self) -> None:
        self.day = open_day()
        with clock.pretend(clock.end_of(self.day + clock.DAY)):
            expect("Days closed", close_days(), [self.day])


class QuietDayEnd(DayEnd):
    target_seconds = 1

    def work_done(self) -> dict[str, Any]:
        expect("Journal lines", Movement.objects.filter(day=self.day).count(), 0)
        return {"closed": str(self.day)}


class BusyDayEnd(DayEnd):
    target_seconds = 20

    def set_up(self) -> None:
        super().set_up()
        live = Warrant.objects.filter(state=State.LIVE).order_by("?")
        Warrant.objects.filter(pk__in=live.values("pk")[: self.scaled(EXPIRIES)]).update(
            valid_through=open_day()
        )
        start_pickups(self.scaled(PICKUPS), open_day())

    def work_done(self) -> dict[str, Any]:
        expired = Movement.objects.filter(day=self.day, state=State.SPOT).count()
        woken = Pickup.objects.filter(facility__code__startswith="JOBS-", wake_on=self.day + clock.DAY)
        charged = Charge.objects.filter(subject_key__in=woken.values("number"), raised_on=self.day).count()
        expect("Expiries", expired, self.scaled(EXPIRIES))
        expect("Pickups", woken.count(), self.scaled(PICKUPS))
        expect("Whether any pickup was charged", charged > 0, True)
        return {"expiries": expired, "pickups": woken.count(), "charges": charged}

    def baseline(self) -> None:
        """A journal line and an update for each expiry, and an update for each pickup."""
        columns = [f'"{field.column}"' for field in Movement._meta.concrete_fields if not field.primary_key]
        values = ["sequence + 1" if column == '"sequence"' else column for column in columns]
        journal = Movement._meta.db_table
        sql(
            f"""
            WITH line AS (
                INSERT INTO {journal} ({", ".join(columns)})
                SELECT {", ".join(values)} FROM {journal} WHERE day = %s AND state = 'spot'
                RETURNING warrant_id
            )
            UPDATE {Warrant._meta.db_table} SET sequence = sequence + 1 FROM line WHERE id = warrant_id
            """,
            self.day,
        )
        sql(f"UPDATE {Pickup._meta.db_table} SET wake_on = wake_on + 1 WHERE state = 'confirmed'")
