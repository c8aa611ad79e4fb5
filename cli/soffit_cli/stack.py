"""`soffit serve`: the store, a worker and the API, started, kept alive and stopped together."""

import dataclasses
import logging
import os
import signal
import socket
import time
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path

import click
import redis

from soffit.kernel import background
from soffit_api.server import run_server
from soffit_cli import embedded
from soffit_cli.children import STOP_SIGNALS, Child
from soffit_cli.demo import show_demo
from soffit_cli.kernels import Compilation
from soffit_cli.listening import address_of, checked_listener
from soffit_cli.remote import Server
from soffit_services import logs
from soffit_services.jobs.connection import connect
from soffit_services.jobs.store import JobStore
from soffit_services.problems import Problem
from soffit_services.settings import Settings, SetupError
from soffit_worker.app import run_worker

_START_SECONDS = 300
_FILE_STORE_SECONDS = 20
_STOP_SECONDS = 5

_log = logging.getLogger("soffit.serve")


class _Stop(BaseException):
    """Raised in the launcher by a signal to stop."""


def serve_stack(
    host: str, port: int | None, data_dir: Path, workers: int, api_workers: int, demo: bool
) -> None:
    settings = Settings.from_environment()
    logs.configure("warning" if demo and "SOFFIT_LOG_LEVEL" not in os.environ else settings.log_level)
    data_dir = data_dir.absolute()
    with embedded.claimed(data_dir) as lock:
        stack = _Stack(settings, data_dir, lock, workers, api_workers)
        with (
            checked_listener(host, port, settings, any_if_taken=demo) as listener,
            embedded.runtime_folder(data_dir) as runtime,
            suppress(_Stop),
        ):
            try:
                _on_stop_signal(_raise_stop)
                stack.compilation.begin()
                stack.start(listener, runtime)
                _announce(address_of(listener), settings, stack, demo)
                stack.keep_alive()
            finally:
                _on_stop_signal(signal.SIG_IGN)
                stack.stop()


def _announce(address: str, settings: Settings, stack: "_Stack", demo: bool) -> None:
    server = Server(address, next(iter(settings.api_keys), None), patience_seconds=0)
    due = time.monotonic() + _FILE_STORE_SECONDS
    # Where the job store answers, the one that is unavailable is the file store.
    stack.wait_until(partial(server.is_ready, lambda: time.monotonic() > due and stack.store_answers()))
    if demo:
        show_demo(Server(address, server.key))
    click.echo(f"Soffit is ready at {address} (API reference: {address}/docs). Ctrl-C stops it.")


def _raise_stop(*_: object) -> None:
    _on_stop_signal(signal.SIG_IGN)
    raise _Stop


def _on_stop_signal(handler: Callable[..., None] | signal.Handlers) -> None:
    for number in STOP_SIGNALS:
        if number != signal.SIGHUP or signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, handler)


class _Stack:
    def __init__(self, settings: Settings, data_dir: Path, lock: int, workers: int, api_workers: int) -> None:
        self.settings, self.data_dir, self.lock = settings, data_dir, lock
        self.binary = "" if settings.redis_url else embedded.valkey_binary()
        self.valkey = Child("valkey", data_dir, self._run_valkey, signal.SIGTERM)
        self.worker = Child("worker", data_dir, lambda: run_worker(self.settings, workers), signal.SIGKILL)
        self.api = Child("api", data_dir, partial(self._run_api, api_workers), signal.SIGKILL)
        self.started: list[Child] = []
        self.compilation = Compilation(click.echo)  # Standard error is for the log.
        for child in (self.api, self.worker, self.valkey):
            child.clear_leftover()

    def _run_valkey(self) -> None:
        socket_path = self.runtime / "valkey.sock"
        embedded.become_valkey(self.binary, self.data_dir, socket_path, self.settings.store_megabytes)

    def _run_api(self, processes: int) -> None:
        run_server(self.settings, self.listener, processes, str(self.runtime))

    def start(self, listener: socket.socket, runtime: Path) -> None:
        self.listener, self.runtime = listener, runtime
        if self.binary:
            self.settings = dataclasses.replace(
                self.settings,
                redis_url=f"unix://{runtime}/valkey.sock",
                files_url=self.settings.files_url or str(self.data_dir / "files"),
            )
            self._launch(self.valkey)
        JobStore(self.settings, timeout=2).check_setup()
        self.wait_until(self.store_answers)
        self._launch(self.worker)
        self._launch(self.api)

    def store_answers(self) -> bool:
        try:
            with connect(self.settings.redis_url, timeout=2) as store:
                return bool(store.ping())
        except redis.RedisError as error:
            if self.binary or isinstance(error, redis.BusyLoadingError):
                return False
            raise SetupError(f"The store in SOFFIT_REDIS_URL does not answer: {error}") from None

    def _launch(self, child: Child) -> None:
        if child not in self.started:
            self.started.append(child)
        child.start(close=[self.lock] if child is self.api else [self.lock, self.listener.fileno()])

    def wait_until(self, ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not ready():
            for child in self.started:
                if not child.is_running():
                    where = self.data_dir / "valkey.log" if child is self.valkey else "the lines above"
                    raise SetupError(f"The {child.name} process stopped as it started: see {where}.")
            if time.monotonic() > deadline:
                raise Problem(503, "not-ready", f"The service was not ready within {_START_SECONDS} s.")
            time.sleep(0.05)

    def keep_alive(self) -> None:
        while True:
            time.sleep(0.5)
            self.compilation.report()
            for child in self.started:
                if not child.is_running():
                    _log.warning("process died, and is started again", extra={"fields": {"role": child.name}})
                    self._launch(child)

    def stop(self) -> None:
        """The store goes last, so that running chunks can still hand in their results."""
        background.stop()
        self.api.ask_to_stop(signal.SIGTERM)
        self.worker.ask_to_stop(signal.SIGTERM)
        deadline = time.monotonic() + _STOP_SECONDS
        self.api.wait_or_kill(deadline)
        self.worker.wait_or_kill(deadline)
        self.valkey.ask_to_stop(signal.SIGTERM)
        self.valkey.wait_or_kill(time.monotonic() + 4 * _STOP_SECONDS)
