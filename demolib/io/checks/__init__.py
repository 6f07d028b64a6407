"""Checks: whether the columns that were read make sense together.

`table` has those that any table must pass, and calls the ones for `rates`, `rosters`
and `registers`. The functions in `demolib.api` call those on demographic sense:
`households`, `vital` and `places`.
"""
