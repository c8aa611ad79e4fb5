"""Logs as one JSON object a line, on standard error."""

import logging
import sys
import threading
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

import orjson

request_id: ContextVar[str | None] = ContextVar("request_id", default=None)
job_id: ContextVar[str | None] = ContextVar("job_id", default=None)


class JsonFormatter(logging.Formatter):
    """Adds the current request and job, and whatever a call passes as `extra={"fields": {...}}`."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC),
            "level": record.levelname.lower(),
            "logger": record.name,
            "pid": record.process,
            "message": record.getMessage().encode(errors="replace").decode(),
            "request_id": request_id.get(),
            "job_id": job_id.get(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info).encode(errors="replace").decode()
        return orjson.dumps({key: value for key, value in line.items() if value is not None}).decode()


def configure(level: str) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(JsonFormatter())
    logging.basicConfig(level=logging.WARNING, handlers=[handler], force=True)
    logging.getLogger("soffit").setLevel(level.upper())
    logging.captureWarnings(True)
    # No line shows its caller, thread or process name: the Logging HOWTO's way to have them not looked up.
    logging._srcfile, logging.logThreads, logging.logMultiprocessing = None, False, False
    # Python would print these as plain text.
    sys.excepthook = lambda _, error, __: uncaught(error)
    threading.excepthook = sys.unraisablehook = _uncaught_elsewhere


def uncaught(error: BaseException | None) -> None:
    logging.getLogger("soffit").error("uncaught error", exc_info=error)


def _uncaught_elsewhere(event: Any) -> None:
    if not isinstance(event.exc_value, SystemExit):
        uncaught(event.exc_value)


def note(message: str) -> None:
    logging.getLogger("soffit").info(message)
