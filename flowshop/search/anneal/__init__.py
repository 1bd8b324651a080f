"""The local search for any problem, and its decoder. `docs/search-general.md` explains both."""
