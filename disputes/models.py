from disputes.objections.models import Objection

__all__ = ["Objection"]
