"""Pictures, sentences and tables of a result, as pure functions to strings."""
