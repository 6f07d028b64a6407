"""What nbgrader needs to mark notebooks as students really hand them in.

``cells`` reads a notebook, ``submissions`` finds each student's, ``mend`` puts its
cells back in order, ``execute`` runs it, and ``attention`` lists what is left for the
teacher. ``commands`` joins these to ``nbgrader autograde`` and ``nbgrader export``.
"""
