"""The `mortalis` command."""

import click

from mortalis_service.cli.serve import serve


@click.group()
@click.version_option(package_name="mortalis")
def main() -> None:
    """Mortality estimation: life tables from incomplete data."""


main.add_command(serve)
