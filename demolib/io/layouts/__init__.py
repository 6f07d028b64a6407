"""Layouts: from a sheet's cells to columns with standard names and values.

`tables` lists the columns of each kind of table. `headings` finds them in a sheet,
`rows` drops totals and notes, and `cells` reads the values. The vocabularies are in
`words`, `people` and `ipums`. `survey` reads a survey's file of headings and codes, and
`roster` applies it to a sheet. `reshape` and `entries` bring a table by age or year to
one long form, while it is held whole in a `grid`. `tallies` tells a register's entries
from its counts.
"""
