#!/bin/sh
# For /usr/local/sbin/cangdan. Lets root run a command with the servers' account and settings.
set -ae
. /etc/cangdan/cangdan.env
umask 077
exec runuser -u cangdan -- /opt/cangdan/.venv/bin/cangdan "$@"
