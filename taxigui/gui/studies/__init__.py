"""The Studies menu: a dialog for each study, all built on one `StudyDialog`."""
