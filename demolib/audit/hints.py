"""A line of help for a wrong answer, which does not give the right one away."""

from typing import Any

import numpy as np

# What an answer has been multiplied by, and the slip that would do it.
SLIPS = {
    100: "It is 100 times too large. Did you give a percentage for a share?",
    0.01: "It is 100 times too small. Did you give a share for a percentage?",
    1000: "It is 1,000 times too large. Look at the unit that the question asks for.",
    0.001: "It is 1,000 times too small. Look at the unit that the question asks for.",
    -1: "The size is right, but the sign is wrong.",
}


def hint(answer: Any, expected: Any, within: float) -> str:
    """Say what is wrong with an answer. A right one gets an empty string.

    >>> hint(35.5, 0.355, within=0.006)
    'It is 100 times too large. Did you give a percentage for a share?'
    >>> hint([5.4, 9], [5.36, 3.2], within=0.15)
    'Value 2 is too high.'
    """
    right = np.asarray(expected)
    is_numeric = right.dtype.kind in "iuf"
    unit = "number" if is_numeric else "word"
    wanted = f"a list of {unit}s" if right.ndim else f"one {unit}"
    try:
        given = np.asarray(answer)
    except ValueError:  # lists of unequal lengths
        return f"Give {wanted}."
    if given.ndim == right.ndim == 1 and given.size != right.size:
        return (
            f"Your list has too {'many' if given.size > right.size else 'few'} values."
        )
    if given.shape != right.shape or answer is None:
        return f"Give {wanted}, not {_describe(answer, given)}."
    if not is_numeric:
        return _about_words(given, right)
    if given.dtype.kind == "c":
        if given.imag.any():
            return f"Give {wanted}, with no complex part."
        given = given.real  # as an eigenvalue comes
    try:
        numbers = given.astype(float)
    except (TypeError, ValueError, OverflowError):
        if given.ndim:
            return f"Give {wanted}. Something in your list is not a number."
        return f"Give {wanted}, not {_describe(answer, given)}."
    return _about_numbers(numbers, right, within)


def _describe(answer: Any, given: np.ndarray) -> str:
    if given.ndim > 1:
        return "a table"
    if given.ndim == 1:
        return "a list"
    if isinstance(answer, str):
        return "text"
    if answer is None:
        return "None, which is what print() and a function with no return give"
    if callable(answer):
        return "a function, which needs brackets to call it"
    if given.dtype.kind in "iuf":
        return "a number alone"
    return f"something of the type {type(answer).__name__}"


def _about_words(given: np.ndarray, right: np.ndarray) -> str:
    words = [str(word).strip().lower() for word in given.flat]
    if words == [str(word).lower() for word in right.flat]:
        return ""
    if right.dtype.kind == "U" and not all(isinstance(w, str) for w in given.flat):
        return "Answer in words, between quotation marks."
    return "Try another word, spelt as it is on this page."


def _about_numbers(given: np.ndarray, right: np.ndarray, within: float) -> str:
    def agree(ours: np.ndarray, theirs: np.ndarray = right) -> np.ndarray:
        return np.isclose(ours, theirs, rtol=1e-12, atol=within)

    if agree(given).all():
        return ""
    if not np.isfinite(given).all():
        return "It has an empty or infinite value. Look for a gap, or a division by 0."
    # An answer that may be near 0 would agree with anything made small enough.
    if np.abs(right).max() > 2 * within:
        for factor, slip in SLIPS.items():
            if agree(given / factor).all():
                return slip
    if right.ndim == 0:
        return "It is too high." if given > right else "It is too low."
    if agree(np.sort(given), np.sort(right)).all():
        return "The values are right, but their order is not."
    first = np.flatnonzero(~agree(given))[0]
    side = "high" if given.flat[first] > right.flat[first] else "low"
    return f"Value {first + 1} is too {side}."
