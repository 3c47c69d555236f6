from exchange.corrections import services
from exchange.corrections.models import Correction
from exchange.ledger_corrections.payments import correct_payment
from tests.exchange.corrections.test_corrections import marked_paid
from tests.remedies.walks import walk


@walk(Correction)
def corrections(world):
    asked = correct_payment(world.owner, marked_paid(world, world.factory), paid=0, reason="示例").subject
    services.contest(world.factory, asked, reason="示例")
