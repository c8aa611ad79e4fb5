"""What every route needs: the service's parts, the request's body and parameters, and JSON replies."""

import threading
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any, cast

from flask import Response, current_app, request
from gunicorn.http.errors import ParseException
from werkzeug.exceptions import ClientDisconnected
from werkzeug.wsgi import get_content_length, get_input_stream

from soffit_services.documents.decoding import decode_json
from soffit_services.documents.dumping import encode
from soffit_services.jobs.store import JobStore
from soffit_services.problems import Problem, shortened, suggestion
from soffit_services.settings import Settings

_COMPRESSIONS = ("gzip", "deflate", "br", "zstd")
_BROKEN = "The body did not arrive whole: send it again."


@dataclass(frozen=True)
class Service:
    settings: Settings
    job_store: JobStore | None
    # Long polls may hold only some of a process's threads.
    waiting_room: threading.Semaphore

    @property
    def store(self) -> JobStore:
        if self.job_store is None:
            raise Problem(
                503, "store-unavailable", "Jobs need a store: set SOFFIT_REDIS_URL.", retry_after=60
            )
        return self.job_store


def service() -> Service:
    return cast(Service, current_app.extensions["soffit"])


def reply(value: Any, status: int = 200, media_type: str = "application/json") -> Response:
    return Response(encode(value), status, content_type=media_type)


def body(most_bytes: int) -> bytes:
    """The request's whole body, refused unread if it says that it is too large."""
    environ = request.environ
    if environ.get("HTTP_CONTENT_ENCODING", "").lower() in _COMPRESSIONS:
        raise Problem(400, "malformed", "Send the body uncompressed, with no `Content-Encoding`.")
    stated, stream, data = get_content_length(environ), get_input_stream(environ), b""
    # A chunked body states no length, so one byte over the limit is read to tell that it went on.
    wanted = most_bytes + 1 if stated is None else stated if stated <= most_bytes else 0
    try:
        while len(data) < wanted and (more := stream.read(wanted - len(data))):
            data += more
    except (ClientDisconnected, OSError, ParseException, ValueError):
        raise Problem(400, "malformed", _BROKEN) from None
    if (stated or len(data)) > most_bytes:
        raise Problem(413, "too-large", f"The body is over the limit of {most_bytes} bytes.")
    # gunicorn hands over what came. A schedule cut off inside its last number would still be read.
    if len(data) < (stated or 0):
        raise Problem(400, "malformed", _BROKEN)
    return data


def json_body(settings: Settings) -> Any:
    charset = None
    if request.environ.get("CONTENT_TYPE", "") not in ("application/json", ""):
        if not request.is_json:
            raise Problem(415, "not-json", "Send JSON, with the header `Content-Type: application/json`.")
        charset = request.mimetype_params.get("charset")
    return decode_json(body(settings.max_body_bytes), settings.max_depth, charset)


def only_parameters(names: Collection[str]) -> None:
    """A misspelt parameter is refused, not ignored."""
    for name in request.args if request.query_string else ():
        if name not in names:
            hint = suggestion(name, names) if names else "This route takes none."
            raise bad_parameter(f"There is no parameter `{shortened(name)}`. {hint}")
        if len(request.args.getlist(name)) > 1:
            raise bad_parameter(f"`{name}` is given twice.")


def bad_parameter(detail: str) -> Problem:
    return Problem(422, "invalid-parameter", detail)
