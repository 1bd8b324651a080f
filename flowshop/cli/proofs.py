"""`--certificate` and `flowshop verify`."""

import sys
from argparse import Namespace

from flowshop.library import certify, check_certificate, write
from flowshop.model.errors import FlowshopError, InputError
from flowshop.model.result import Result
from flowshop.views.terminal import printable


class NotVerifiedError(FlowshopError):
    """The verifier has said no, and why."""


def certified(result: Result, arguments: Namespace) -> tuple[Result, dict[str, object]]:
    """Writes the certificate. Returns the result that it proves, and what `--json` adds."""
    sys.stdout.flush()
    try:
        certificate = certify(result, time_limit=arguments.certificate_time)
    except InputError as error:  # The result is still worth printing.
        shown, note = result, f"{error} {arguments.certificate} was not written."
    else:
        write(certificate, arguments.certificate)
        shown, note = certificate.result, certificate.note or ""
    if note:
        print(printable(f"Note: {note}"), file=sys.stderr)
    search = {"status": result.status, "lower_bound": result.lower_bound, "scope": result.scope}
    return shown, {"certificate": {"complete": not note, "note": note or None, "search": search}}


def verify_command(arguments: Namespace) -> None:
    print(finding := check_certificate(arguments.problem, arguments.result, arguments.proof))
    if not finding.holds:
        raise NotVerifiedError
