"""What surrounds any method: its budget, its workers, and the checking of its drafts."""
