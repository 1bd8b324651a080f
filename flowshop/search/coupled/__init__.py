"""Flow shops in which each job is coupled to the one before it: `docs/search-flow.md`."""
