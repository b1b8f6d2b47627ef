"""A module for each method. Each yields drafts, which `solving` has checked before anyone sees them."""
