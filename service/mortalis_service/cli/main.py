"""The `mortalis` command. Each command imports what it needs as it runs, so that help is quick."""

import click

from mortalis_service.cli.methods import methods
from mortalis_service.cli.run import run
from mortalis_service.cli.serve import serve


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="mortalis")
def main() -> None:
    """Mortality estimation: life tables from incomplete data.

    Start with `mortalis methods`, which lists what there is.
    """


main.add_command(methods)
main.add_command(run)
main.add_command(serve)
