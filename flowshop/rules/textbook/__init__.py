"""The rules and heuristics that every scheduling course teaches."""
