"""Opening a new installation."""

from django.apps import apps
from django.core.management import call_command
from django.db import connection, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder

from exchange.calendar.services import keep_calendar_current
from exchange.installation import installation, update_installation
from exchange.participants.access import Role
from exchange.participants.models import Participant, User
from exchange.participants.services import add_participant, add_user
from rulebook.errors import Refusal
from rulebook.text import Phrase
from toolkit import clock
from toolkit.actors import SYSTEM


def has_pending_migrations() -> bool:
    executor = MigrationExecutor(connection)
    return bool(executor.migration_plan(executor.loader.graph.leaf_nodes()))


def is_blank() -> bool:
    return set(connection.introspection.table_names()) <= {MigrationRecorder.Migration._meta.db_table}


def migrate() -> None:
    """An empty database gets today's tables directly, which takes a fraction of the migrations' time."""
    if is_blank():
        recorder = MigrationRecorder(connection)
        recorder.ensure_schema()
        with connection.schema_editor() as editor:
            for model in apps.get_models():
                if model._meta.can_migrate(connection):
                    editor.create_model(model)
            for app, name in MigrationLoader(None).graph.nodes:
                recorder.record_applied(app, name)
    if has_pending_migrations():
        call_command("migrate", verbosity=0)


def has_data() -> bool:
    tables = connection.introspection.table_names()
    return Participant._meta.db_table in tables and Participant.objects.exists()


@transaction.atomic
def open_installation(*, exchange_name: str, username: str, password: str, is_demo: bool = False) -> User:
    if has_data():
        kind = Phrase("a demo") if installation().is_demo else Phrase("real data")
        raise Refusal(Phrase("This database already holds %(kind)s.", kind=kind))
    update_installation(opened_on=clock.today(), is_demo=is_demo)
    exchange = add_participant(SYSTEM, code="EXCHANGE", name=exchange_name, role=Role.EXCHANGE)
    keep_calendar_current(SYSTEM)
    return add_user(SYSTEM, participant=exchange, username=username, password=password, is_manager=True)
