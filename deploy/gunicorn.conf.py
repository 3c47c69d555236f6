"""gunicorn -c deploy/gunicorn.conf.py. Options on the command line override these."""

import os

wsgi_app = "portal.wsgi:application"
bind = "127.0.0.1:8000"

# Each thread keeps one PostgreSQL connection, and each process opens one more for /healthz.
workers = int(os.environ.get("WEB_CONCURRENCY") or os.cpu_count() or 2)
worker_class = "gthread"
threads = 4
preload_app = True

# With threads this limits a process that has frozen, not a request, so a long import is not cut off.
timeout = 120
# On a stop, an import in progress gets as long as the proxy would wait for it.
graceful_timeout = 300
# As long an address as nginx accepts.
limit_request_line = 8190
# systemd controls it, and several copies under one account would compete for this socket.
control_socket_disable = True
