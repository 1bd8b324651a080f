"""Python's garbage collector, which `sitecustomize.py` holds back during the start."""

import gc

# Reading a large table makes many objects and hardly any garbage.
OBJECTS_BETWEEN_COLLECTIONS = 20_000


def start_collecting() -> None:
    """What the start has made stays for good, so no collection needs to look at it."""
    gc.freeze()
    gc.set_threshold(OBJECTS_BETWEEN_COLLECTIONS)
    gc.enable()
