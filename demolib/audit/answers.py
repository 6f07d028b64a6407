"""Check a student's answer to an exercise."""

import base64
import json
from types import EllipsisType
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from demolib.audit.hints import hint


class WrongAnswer(AssertionError):
    """An error that a notebook shows as one line, with no traceback."""

    def _render_traceback_(self) -> list[str]:
        return [str(self)]


def check_answer(
    answer: ArrayLike | EllipsisType,
    expected: ArrayLike | EllipsisType = ...,
    *,
    within: float = 0.0,
    key: str | None = None,
) -> None:
    """Say that an answer is right, or raise an error that does not give it away.

    Parameters
    ----------
    answer
        A number, a word, or several of them. ``...`` means not answered yet.
    expected
        The right answer.
    within
        The largest absolute difference allowed between numbers.
    key
        ``expected`` and ``within`` in a form that cannot be read at a glance, as a
        student's notebook has them. A wrong answer then gets a line of help.

    Examples
    --------
    >>> check_answer(22 / 7, 3.14, within=0.005)
    Correct.
    >>> check_answer(..., 3.14, within=0.005)
    Not answered yet.
    >>> check_answer(22 / 7, key="WzMuMTQsMC4wMDVd")
    Correct.
    """
    if answer is ...:
        print("Not answered yet.")
        return
    if (expected is ...) == (key is None):
        raise TypeError("check_answer needs either expected or key")
    if key is None:
        _compare(answer, np.asarray(expected), within)
    elif advice := hint(answer, *_open_key(key)):
        raise WrongAnswer(f"Not yet. {advice}")
    print("Correct.")


def make_key(expected: Any, within: float = 0.0) -> str:
    """Keep an answer off the screen. It is no secret from someone who wants it.

    Students keep notebooks with these keys in them, so the form must not change.

    >>> make_key(3.14, within=0.005)
    'WzMuMTQsMC4wMDVd'
    """
    text = json.dumps([expected, within], separators=(",", ":"))
    return base64.urlsafe_b64encode(text.encode()).decode()


def _open_key(key: str) -> tuple[Any, float]:
    try:
        expected, within = json.loads(base64.urlsafe_b64decode(key))
    except (ValueError, TypeError):
        advice = "The key in this cell has been changed. Copy it from a fresh notebook."
        raise WrongAnswer(advice) from None
    return expected, within


def _compare(answer: Any, right: np.ndarray, within: float) -> None:
    given = np.asarray(answer)
    if given.shape != right.shape:
        raise AssertionError(f"Expected {right.size} value(s), in shape {right.shape}.")
    if right.dtype.kind in "iuf":
        agrees = np.isclose(given.astype(float), right, rtol=1e-12, atol=within)
    else:
        agrees = given == right
    if not np.all(agrees):
        raise AssertionError(f"{answer} is not the answer. Try again.")
