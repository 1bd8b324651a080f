"""The third stage: tables as people keep them, brought to a draft. Every guess is reported."""
