from delivery.efp.models import DocumentEfp
from tests.remedies.walks import walk
from tests.support.channels import Api
from tests.support.efp import offered_on_documents


@walk(DocumentEfp)
def efps_of_documents(world):
    api = Api()
    api.do("owner2", offered_on_documents(api, "bu2607"), "join")
