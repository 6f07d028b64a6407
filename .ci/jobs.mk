# The checks of .ci/run. Each starts as soon as what it needs is there, so that no
# core waits. A job's output is printed whole when it ends.
SHELL := bash
TIMEFORMAT := === %0R s on the clock, %0U s of user time and %0S s of system time
export TIMEFORMAT
# The README's commands run as a user would type them, outside this make.
unexport MAKEFLAGS MAKELEVEL

.PHONY: all environment book test slow downloads oldest installs
all: test slow downloads oldest installs

environment:
	time make .venv/installed

book: environment
	time make book

test: book
	time make test

# One of these looks for the PDF and the slides.
slow: downloads
	time PATH="$$PWD/.venv/bin:$$PATH" pytest -n auto -m 'slow and not pyodide' tests

downloads: book
	time make pdf slides

oldest:
	time .ci/oldest

installs: environment
	time .ci/installs
