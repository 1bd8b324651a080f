"""The last stage: a draft into a shop. Nothing is guessed, and every error names its place."""
