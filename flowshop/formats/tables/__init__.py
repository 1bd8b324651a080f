"""The guessing reader: tables as people keep them, brought to a frame. Every guess is reported."""
