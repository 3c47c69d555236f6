"""Parts that know no business: actions, lists, locking, idempotency and files."""
