"""The `flowshop` command."""

import io
import os
import sys
from collections.abc import Sequence

from flowshop.cli.arguments import build_parser
from flowshop.cli.commands import COMMANDS
from flowshop.cli.proofs import NotVerifiedError
from flowshop.model.errors import DeadlockError, InputError, MethodError
from flowshop.views.terminal import printable

# The exit codes. The last two are those that a shell gives for the same signals.
NOT_VERIFIED = 1
BAD_INPUT = 2
DECLINED = 3
NO_SCHEDULE = 4
INTERRUPTED = 130
PIPE_CLOSED = 141


def main(argv: Sequence[str] | None = None) -> int:
    """Runs the command and returns its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # Not every console knows every script.
    arguments = build_parser().parse_args(argv)
    try:
        result = COMMANDS[arguments.command](arguments)
        sys.stdout.flush()
    except (InputError, MethodError, DeadlockError) as error:
        print(f"flowshop: {printable(str(error))}", file=sys.stderr)
        return BAD_INPUT if isinstance(error, InputError) else DECLINED
    except NotVerifiedError:
        return NOT_VERIFIED
    except KeyboardInterrupt:
        return INTERRUPTED
    except BrokenPipeError:
        # Otherwise Python meets the closed pipe again, and complains, when it flushes on exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED
    return NO_SCHEDULE if result and result.found is None else 0
