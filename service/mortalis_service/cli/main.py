"""The `mortalis` command. Each command imports what it needs as it runs, so that help is quick."""

import os

import click

from mortalis_service.cli.methods import methods
from mortalis_service.cli.run import run
from mortalis_service.cli.serve import serve

_BLAS_THREADS = (
    "OPENBLAS_NUM_THREADS",
    "OMP_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


@click.group(context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100})
@click.version_option(package_name="mortalis")
def main() -> None:
    """Mortality estimation: life tables from incomplete data.

    Start with `mortalis methods`, which lists what there is.
    """
    # Workers already fill the cores, and the number of threads moves an answer's last digits. BLAS
    # reads these as numpy is imported, so they come first.
    for variable in _BLAS_THREADS:
        os.environ.setdefault(variable, "1")


main.add_command(methods)
main.add_command(run)
main.add_command(serve)
