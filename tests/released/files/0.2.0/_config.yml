title: Demography, recomputed
author: the demolib authors
copyright: "2026"
only_build_toc_files: true
exclude_patterns: [".*", _build, "**.ipynb_checkpoints"]

bibtex_bibfiles:
  - chapters/toolkit/references.bib
  - chapters/brass/references.bib
  - chapters/breschi/references.bib
  - chapters/goodman/references.bib
  - chapters/devolder/references.bib
  - chapters/livi-bacci/references.bib

execute:
  # A cached build would stay green after demolib breaks.
  execute_notebooks: force
  timeout: 600
  stderr_output: error

parse:
  myst_enable_extensions: [colon_fence, deflist, dollarmath]

sphinx:
  extra_extensions:
    [sphinx-mathjax-offline, sphinx.ext.autodoc, sphinx.ext.napoleon, demolib.book.extension]
  config:
    language: en
    autodoc_default_options: {members: true, member-order: bysource}
    autodoc_typehints: none
    autodoc_preserve_defaults: true
    default_role: literal
    # Types in docstrings are words for the reader, and link to nothing.
    napoleon_use_ivar: true
    nitpick_ignore_regex: [["py:.*", ".*"]]
    toc_object_entries_show_parents: hide
    myst_heading_anchors: 4
    nb_merge_streams: true
    nb_execution_show_tb: true
    html_context: {default_mode: auto}  # left unset, it is an error in the console
    html_show_copyright: false
    html_theme_options:
      # Without this, phones get a menu button that does nothing.
      navbar_persistent: []
