"""Answers questions about an airport that take many simulated days or plans. Each study has a folder.

A study's `study.py` runs it on a `Runner`, and returns findings that the terminal, the window and the report
all show. `shared/` has what they have in common.
"""
