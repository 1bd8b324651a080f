"""python -m verify PROBLEM.json RESULT.json PROOF"""

import sys

from .certificate import check_files

if __name__ == "__main__":
    if len(sys.argv) != 4:
        print(f"Usage: {__doc__}", file=sys.stderr)
        raise SystemExit(2)
    finding = check_files(sys.argv[1], sys.argv[2], sys.argv[3])
    print(str(finding).encode("ascii", "backslashreplace").decode())
    raise SystemExit(0 if finding.holds else 1)
