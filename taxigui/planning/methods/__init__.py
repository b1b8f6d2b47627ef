"""This package has a module for each planning method.

Each method yields drafts, which `solving` has checked before anyone sees them.
"""
