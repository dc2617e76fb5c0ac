"""The production server: gunicorn, or waitress on Windows, where gunicorn does not run."""

import logging
import sys
from typing import Any

from flask import Flask

from mortalis_service.web.request_log import LOG

THREADS = 16
# Longer than the longest batch, so that a stop finishes what was begun.
GRACEFUL_SECONDS = 150


def serve(app: Flask, host: str, port: int, workers: int) -> None:
    """Serve until stopped."""
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(message)s", "%Y-%m-%dT%H:%M:%S%z"))
    LOG.addHandler(handler)
    LOG.setLevel(logging.INFO)
    LOG.propagate = False
    address = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
    if sys.platform == "win32":
        serve_with_waitress(app, address)
    else:
        _serve_with_gunicorn(app, address, workers)


def serve_with_waitress(app: Flask, address: str) -> None:
    """One process, with threads."""
    import waitress

    LOG.info("Listening at: http://%s", address)
    waitress.serve(app, listen=address, threads=THREADS)


def _serve_with_gunicorn(app: Flask, address: str, workers: int) -> None:
    from gunicorn.app.base import BaseApplication

    settings = {
        "bind": address,
        "workers": workers,
        "worker_class": "gthread",
        "threads": THREADS,
        "preload_app": True,
        "control_socket_disable": True,
        "graceful_timeout": GRACEFUL_SECONDS,
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in settings.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return app

    Server().run()
