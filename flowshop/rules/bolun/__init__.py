"""Bolun's flow shops, whose jobs' times rise, stay or fall along the route."""
