"""The Flask application."""

import threading
from collections.abc import Callable
from typing import Any

from flask import Flask

from soffit.kernel.entries import begin_work
from soffit_api import access, cors, errors, observation
from soffit_api.proxies import under_prefix
from soffit_api.routes import analyses, examples, imports, jobs, operations, pages, reports
from soffit_api.web import Service
from soffit_services.jobs.store import JobStore
from soffit_services.settings import Settings


class _Application(Flask):
    def ensure_sync(self, func: Callable[..., Any]) -> Callable[..., Any]:
        """No view or hook is async, and Flask would inspect each of them at every request."""
        return func


def create_app(settings: Settings) -> Flask:
    app = _Application("soffit_api")
    app.url_map.merge_slashes = False
    store = JobStore(settings) if settings.redis_url else None
    app.extensions["soffit"] = Service(settings, store, threading.Semaphore(settings.threads // 2))
    observation.install(app)
    cors.install(app, settings.cors_origins)
    access.install(app, settings, store)
    errors.install(app)
    app.before_request(begin_work)
    for routes in (analyses, jobs, reports, imports, examples, operations, pages):
        app.register_blueprint(routes.blueprint)
    app.wsgi_app = under_prefix(app.wsgi_app)  # type: ignore[method-assign, assignment]
    return app
