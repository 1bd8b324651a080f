"""Shops, schedules and results, and the checker that every schedule must pass."""
