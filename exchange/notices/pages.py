from exchange.notices.models import Notice
from toolkit.web.resources import Resource


class Notices(Resource):
    model = Notice
    columns = ("created_at", "text", "subject_key", "recipient", "read")
    filters = ("read",)
    search = ("subject_key",)
