"""Two machines with "after", by Levin and Levner 1978."""
