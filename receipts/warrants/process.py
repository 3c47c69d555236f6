from receipts.warrants.models import State, Warrant
from toolkit.actions.process import Process

warrants = Process(Warrant, ends=(State.CANCELLED,), rests=(State.LIVE, State.SPOT))
