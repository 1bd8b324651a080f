"""The independent checker.

It reads the shop as the user gave it, does its own arithmetic for quantities and calendars, and
imports nothing else of flowshop, so that a fault in a method or in the lowering cannot hide
itself. A shop is any object that has the problem file's fields as attributes.
"""
