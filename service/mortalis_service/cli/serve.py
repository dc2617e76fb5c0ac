"""`mortalis serve`."""

import os

import click


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(0, 65535))
@click.option(
    "--workers", type=click.IntRange(min=1), help="How many processes.  [default: one per core]"
)
def serve(host: str, port: int, workers: int | None) -> None:
    """Start the production server."""
    from mortalis_service.web import server
    from mortalis_service.web.app import create_app

    try:
        app = create_app()
    except ValueError as error:
        raise click.UsageError(str(error)) from None
    server.serve(app, host, port, workers or _cores())


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
