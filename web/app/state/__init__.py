"""What the user has typed, how it changes, and how it is kept. No browser is needed."""
