"""`--certificate` and `flowshop verify`."""

import sys
from argparse import Namespace

from flowshop.library import certify, check_certificate, write
from flowshop.model.errors import FlowshopError
from flowshop.model.result import Result


class NotVerifiedError(FlowshopError):
    """The verifier has said no, and why."""


def certified(result: Result, arguments: Namespace) -> tuple[Result, dict[str, object]]:
    """Writes the certificate. Returns the result that it proves, and what `--json` adds."""
    sys.stdout.flush()
    certificate = certify(result, time_limit=arguments.certificate_time)
    write(certificate, arguments.certificate)
    if certificate.note:
        print(f"Note: {certificate.note}", file=sys.stderr)
    search = {"status": result.status, "lower_bound": result.lower_bound, "scope": result.scope}
    more = {"complete": certificate.complete, "note": certificate.note, "search": search}
    return certificate.result, {"certificate": more}


def verify_command(arguments: Namespace) -> None:
    print(finding := check_certificate(arguments.problem, arguments.result, arguments.proof))
    if not finding.holds:
        raise NotVerifiedError
