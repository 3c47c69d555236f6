import atexit
import os
import shutil
import tempfile

os.environ["CANGDAN_HOME"] = tempfile.mkdtemp(prefix="cangdan-test-")
os.environ["CANGDAN_LANGUAGE"] = "en"
atexit.register(shutil.rmtree, os.environ["CANGDAN_HOME"], ignore_errors=True)

from portal.settings import *  # noqa: E402, F403
from portal.settings import DATABASES, HOME  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
ALLOWED_HOSTS = ["testserver", "localhost", "127.0.0.1"]
WHITENOISE_AUTOREFRESH = True

# The tests of these guards turn them on. The others move years ahead, and share one address.
STAFF_NEED_SECOND_FACTOR = HOSTS_MAY_SHARE_DATABASE = CHECKS_ADDED_RULES = False
USER_REQUESTS_A_MINUTE = PUBLIC_REQUESTS_A_MINUTE = FAILED_SIGN_INS_A_MINUTE = 0
TOKEN_DAYS = 36_500

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in real use: threads and other processes see it.
    DATABASES["default"]["TEST"] = {"NAME": str(HOME / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["cached_statements"] = 4000
else:
    DATABASES["default"] |= {"CONN_MAX_AGE": 0, "TEST": {"NAME": f"test_cangdan_{os.getpid()}"}}
