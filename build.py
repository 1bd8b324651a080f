"""Build, serve or test the project. Needs only Python 3.11 or later.

Whatever else is needed is fetched into the folder .build/ on first use.
"""

import argparse
import sys
from pathlib import Path

if sys.version_info < (3, 11):  # noqa: UP036
    sys.exit("flowshop needs Python 3.11 or later.")

from tools.environment import prepare_environment
from tools.project import ROOT, BuildError, run
from tools.server import serve


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "command",
        nargs="?",
        default="build",
        choices=["build", "serve", "test"],
        help="build the site (the default), build and serve it, or run lint, types and all tests",
    )
    parser.add_argument("--out", type=Path, default=ROOT / "site", help="the site's folder")
    parser.add_argument("--port", type=int, help="where to serve (8000, or else any free port)")
    return parser.parse_args()


def main() -> None:
    arguments = parse_arguments()
    if arguments.command == "test":
        run(prepare_environment("test"), "-m", "tools.checks", failure="The checks failed.")
        return
    site = arguments.out.resolve()
    run(prepare_environment("build"), "-m", "tools.site", site, failure="The site was not built.")
    if arguments.command == "serve":
        serve(site, arguments.port)


if __name__ == "__main__":
    try:
        main()
    except BuildError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit(130)
