"""A running service, as the commands use it."""

import os
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from http.client import HTTPResponse
from pathlib import Path
from typing import Any

from soffit_cli.messages import progress_bar, say
from soffit_client import Client, Job, SoffitError


class Server(Client):
    """The client, with what only Soffit's own commands and benchmarks ask of a service."""

    def __init__(self, url: str, key: str | None, patience_seconds: float = 60) -> None:
        super().__init__(url, key, patience_seconds)
        self.key = key

    @classmethod
    def at(cls, url: str) -> "Server":
        return cls(url, os.environ.get("SOFFIT_API_KEY", "").strip())

    def open(self, path: str) -> HTTPResponse:
        return self._transport.send("GET", path, lambda response: response)

    def json(self, path: str) -> Any:
        return self._json("GET", path)

    def is_ready(self, files_overdue: Callable[[], bool]) -> bool:
        """A store that is unavailable may still be starting, unless `files_overdue` says otherwise.

        A full store counts as ready: only the running service can delete jobs from it.
        """
        try:
            return bool(self.json("/readyz")["worker_processes"])
        except SoffitError as error:
            if error.code == "store-unavailable" and files_overdue():
                raise
            return error.code == "store-full"

    def follow(self, job: Job) -> Job:
        """Wait with a progress bar. Ctrl-C cancels the job."""
        told: set[str] = set()

        def report(done: int, _: int) -> None:
            advance(done)
            if (waiting := self.job(job).get("waiting")) and waiting["reason"] not in told:
                told.add(waiting["reason"])
                say(f"The job waits. {waiting['detail']}")

        try:
            with progress_bar(job["progress"]["total"]) as advance:
                return self.wait(job, report)
        except KeyboardInterrupt:
            self.cancel(job)
            say(f"Job {job['id']} is cancelled.")
            raise

    def file_of(self, job: Job, form: str | None) -> Iterator[bytes]:
        """By way of a temporary file, so that a download that breaks off can begin again."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder) / "result"
            self.download(job, path, form)
            with path.open("rb") as file:
                yield from iter(partial(file.read, 1 << 16), b"")
