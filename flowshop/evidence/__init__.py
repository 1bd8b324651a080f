"""Certificates: evidence for a result, in the form that `flowshop/verify/` checks.

The evidence is derived after the solve, whichever tactic found the bound, and from the verifier's
own reading of the shop. Nothing here has to be trusted.
"""

DEFAULT_SECONDS = 30.0
