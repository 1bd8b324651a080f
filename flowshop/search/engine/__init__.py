"""The clause-learning engine, which takes every problem. `docs/search-engine.md` explains it."""
