"""Pieces become the stock: each gets its owner, its standing and its days. An old arrival is one truck."""

from decimal import Decimal
from typing import Any

from django.db import migrations
from django.db.models import OuterRef, Subquery, Sum
from django.db.models.functions import Coalesce

STANDING = {"applied": "applied", "approved": "applied", "issued": "warranted", "accepted": "warranted"}


def first(rows: Any, name: str) -> Subquery:
    return Subquery(rows.values(name)[:1])


def tie_issues_to_declarations(apps: Any, _editor: Any) -> None:
    Arrival, Issue = apps.get_model("warehouses", "Arrival"), apps.get_model("receipts", "Issue")
    issues = Issue.objects.exclude(arrival=None)
    issues.update(declaration=first(Arrival.objects.filter(pk=OuterRef("arrival")), "declaration"))
    links = (
        Issue.trucks.through(issue_id=issue, arrival_id=arrival)
        for issue, arrival in issues.values_list("pk", "arrival")
    )
    Issue.trucks.through.objects.bulk_create(links, batch_size=2000)
    freed = apps.get_model("receipts", "Movement").objects.filter(subject_key=OuterRef("number"), claim="")
    issues.filter(state="accepted").update(accepted_on=first(freed.order_by("pk"), "day"))

    def weight(state: str) -> Coalesce:
        arrivals = Arrival.objects.filter(declaration=OuterRef("pk"), state=state).values("declaration")
        total = Subquery(arrivals.annotate(total=Sum("quantity")).values("total"))
        return Coalesce(total, Decimal(0), output_field=Arrival._meta.get_field("quantity"))

    declarations = apps.get_model("warehouses", "Declaration").objects
    declarations.update(applied=weight("issuing"), warranted=weight("warranted"))


def describe_pieces_that_arrived(apps: Any, editor: Any) -> None:
    Arrival, Piece = apps.get_model("warehouses", "Arrival"), apps.get_model("warehouses", "Piece")
    statement = f"UPDATE {Piece._meta.db_table} SET listed_id = %s, draft = %s WHERE id = %s"
    for arrival in Arrival.objects.filter(listing="committed").order_by("pk"):
        pieces, issue = arrival.pieces.all(), arrival.issues.filter(state__in=STANDING).first()
        positions = list(arrival.groups.order_by("position").values_list("position", flat=True))
        drafts = {position: draft for draft, position in enumerate(positions, 1)} if issue else {}
        rows = dict(arrival.rows.filter(faulty=False).values_list("number", "pk"))
        values = [
            (rows.get(number), drafts.get(position), pk)
            for pk, number, position in pieces.values_list("pk", "number", "position")
        ]
        with editor.connection.cursor() as cursor:
            cursor.executemany(statement, values)
        came_on = None if arrival.state == "void" else arrival.arrived_on
        # The day on which goods were taken out was not kept, so they count as turned away at the gate.
        pieces.update(owner=arrival.owner_id, stocked_on=came_on, standing="undeliverable", left_on=came_on)
        pieces.filter(position__in=arrival.groups.values("position")).update(
            standing=STANDING[issue.state] if issue else "loose",
            claim_key=issue.number if issue else "",
            left_on=None,
        )


def date_pieces_by_their_warrants(apps: Any, _editor: Any) -> None:
    Piece, Movement = apps.get_model("warehouses", "Piece"), apps.get_model("receipts", "Movement")
    bindings = apps.get_model("receipts", "WarrantPiece").objects.filter(piece=OuterRef("pk"))
    journal = Movement.objects.filter(warrant=OuterRef("warrant"))
    began = bindings.annotate(day=first(journal.order_by("sequence"), "day")).order_by("pk")
    Piece.objects.filter(arrival=None).update(stocked_on=first(began, "day"))
    outbound = apps.get_model("receipts", "Outbound").objects.filter(number=OuterRef("subject_key"))
    last_line = journal.annotate(left=Coalesce(first(outbound, "handed_over_on"), "day")).order_by(
        "-sequence"
    )
    ended = bindings.annotate(day=first(last_line, "left")).order_by("-pk")
    Piece.objects.filter(in_stock=False, standing="warranted").update(left_on=first(ended, "day"))


class Migration(migrations.Migration):
    dependencies = [("receipts", "0003_the_yard"), ("warehouses", "0002_the_yard")]

    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (tie_issues_to_declarations, describe_pieces_that_arrived, date_pieces_by_their_warrants)
    ]
