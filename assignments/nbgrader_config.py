"""Settings for nbgrader. chapters/course/marking.md says how to use this folder."""

import sys
from pathlib import Path

from nbgrader.apps import api, autogradeapp

# Formgrader, unlike the nbgrader command, does not look for modules in this folder.
if str(Path(__file__).parent) not in sys.path:
    sys.path.insert(0, str(Path(__file__).parent))

from marking.commands import AutogradeClass, ExportWithList  # noqa: E402

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "demography"
c.ClearSolutions.code_stub = {"python": "# Your answer here"}
c.ClearSolutions.text_stub = "*Your answer here.*"
# A cell that runs longer than this many seconds is stopped, and the marking goes on.
c.Execute.timeout = 120
# Let exit() end only its own cell. IPython's would stop the kernel some cells later.
c.Execute.extra_arguments = [
    "--IPKernelApp.exec_lines=from sys import exit, exit as quit",
    "--HistoryManager.hist_file=:memory:",
]

c.ExportApp.plugin_class = ExportWithList
# nbgrader has no setting for this class, and its hooks come too late: by then it has
# passed over misnamed files and resubmissions.
autogradeapp.Autograde = api.Autograde = AutogradeClass
