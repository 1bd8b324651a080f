"""What the handlers stand on: start-up, optional packages and the workers."""
