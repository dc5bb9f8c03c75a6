"""Galaxy's task worker on a SQLite broker, whose one-second polling has no setting."""

from celery.__main__ import main
from kombu.transport.sqlalchemy import Transport

if __name__ == "__main__":  # the worker's own child processes import this file again
    Transport.polling_interval = 0.1
    main()
