"""Lower bounds, and anytime searches beside their kernels."""
