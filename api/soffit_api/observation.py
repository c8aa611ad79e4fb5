"""A request's ID, its line in the log, and its latency."""

import logging
import os
import re
import time
from functools import cache

from flask import Flask, Response, request

from soffit_api.metrics import latency
from soffit_services import logs
from soffit_services.analyses import ANALYSES

_REQUEST_ID = re.compile(r"[A-Za-z0-9._-]{1,64}")
_PROBES = ("/healthz", "/readyz", "/metrics")
_METHODS = ("GET", "HEAD", "POST", "DELETE", "OPTIONS")

_log = logging.getLogger("soffit.api")
_latency_of = cache(latency.labels)


def install(app: Flask) -> None:
    app.before_request(_begin)
    app.after_request(_end)


def _begin() -> None:
    environ = request.environ
    environ["soffit.began"] = time.perf_counter()
    given = environ.get("HTTP_X_REQUEST_ID")
    logs.request_id.set(given if given and _REQUEST_ID.fullmatch(given) else os.urandom(8).hex())
    logs.job_id.set(None)


def _end(response: Response) -> Response:
    environ, rule = request.environ, request.url_rule
    seconds = time.perf_counter() - environ["soffit.began"]
    # Only names of our own become labels and log fields: a client's text could be endless, or be a key.
    method = environ["REQUEST_METHOD"] if environ["REQUEST_METHOD"] in _METHODS else "other"
    route = rule.rule if rule else "other"
    if (name := (request.view_args or {}).get("name")) in ANALYSES:
        route = route.replace("<name>", name)
    _latency_of(method, route, response.status_code).observe(seconds)
    fields = {"method": method, "route": route, "status": response.status_code, "seconds": round(seconds, 5)}
    _log.log(logging.DEBUG if route in _PROBES else logging.INFO, "request", extra={"fields": fields})
    response.headers.add("X-Request-ID", logs.request_id.get())
    response.headers.add("X-Content-Type-Options", "nosniff")
    return response
