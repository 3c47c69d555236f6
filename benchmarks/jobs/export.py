"""The exchange downloads every live warrant as CSV, through the whole web stack."""

from typing import Any

from django.conf import settings
from django.db import connection
from django.test import Client

from benchmarks.jobs.job import Job, expect, staff
from exchange.participants.tokens import create_token
from receipts.warrants.models import State, Warrant


class Export(Job):
    target_mb = 200

    def set_up(self) -> None:
        staff()

    def run(self) -> None:
        settings.ALLOWED_HOSTS = ["testserver"]
        headers = {"Authorization": f"Bearer {create_token(staff(), name='benchmark').secret}"}
        response: Any = Client().get("/api/v1/warrants/?state=live&export=csv", headers=headers, secure=True)
        expect("Status, and whether it streams", (response.status_code, response.streaming), (200, True))
        self.rows = sum(chunk.count(b"\n") for chunk in response.streaming_content) - 1

    def work_done(self) -> dict[str, Any]:
        expect("Rows", self.rows, Warrant.objects.filter(state=State.LIVE).count())
        return {"rows": self.rows}

    def baseline(self) -> None:
        live = f"SELECT * FROM {Warrant._meta.db_table} WHERE state = 'live' ORDER BY id"
        with connection.cursor() as cursor, cursor.copy(f"COPY ({live}) TO STDOUT CSV") as rows:
            for _row in rows:
                pass
