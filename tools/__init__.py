"""Builds, serves and checks the site. `build.py` is the way in."""
