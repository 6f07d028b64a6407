"""The book as a website, as live notebooks and as a copy to take away.

`extension` is the Sphinx extension. `copies`, with `files`, `markdown`, `notebooks` and
`wheels`, makes the copies, and needs neither Jupyter nor Sphinx.
"""

__all__: list[str] = []
