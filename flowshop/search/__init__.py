"""Anytime searches, each beside its kernels."""
