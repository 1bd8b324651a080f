"""The independent checker of schedules and of proofs.

    python -m verify PROBLEM.json RESULT.json PROOF

It reads the shop as the user gave it, does its own arithmetic for quantities and calendars, and
imports nothing else of flowshop, so that a fault in a method or in the lowering cannot hide
itself. A shop is any object that has the problem file's fields as attributes.

`certificate` is the way in, and `reading`, `lines` and `results` take the three files.
`schedules` checks a schedule, with `work`, `gaps`, `queues` and `clock`.
`facts` has what all bounds build on. `witnesses` and `backlog` have short arguments; `flow`,
`prefixes` and `tours` have those about one job order.
`clauses` replays `inferences` on the `constraints` that `timing` and `sharing` derive, with
calendars from `counts`.
"""
