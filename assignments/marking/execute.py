"""Run a notebook to its end, even if one of its cells brings the kernel down."""

from copy import deepcopy
from typing import Any

from nbclient.exceptions import CellTimeoutError, DeadKernelError
from nbformat import NotebookNode
from nbformat.v4 import new_output
from nbgrader.preprocessors import Execute

RUNS = 5

Result = tuple[NotebookNode, dict[str, Any]]


class ExecuteToTheEnd(Execute):
    """If a cell kills the kernel or cannot be interrupted, start again without it."""

    def preprocess(self, nb: NotebookNode, resources: dict[str, Any]) -> Result:
        self.fatal: set[int] = set()
        self.running = -1
        for _ in range(RUNS - 1):
            try:
                return super().preprocess(deepcopy(nb), resources)
            except (DeadKernelError, CellTimeoutError):
                self.fatal.add(self.running)
        return super().preprocess(nb, resources)

    def preprocess_cell(
        self, cell: NotebookNode, resources: dict[str, Any], index: int
    ) -> Result:
        if index not in self.fatal:
            self.running = index
            return super().preprocess_cell(cell, resources, index)
        message = "it killed or froze the kernel, and was left out"
        traceback = [f"KernelError: {message}"]
        cell.outputs = [
            new_output(
                "error", ename="KernelError", evalue=message, traceback=traceback
            )
        ]
        return cell, resources
