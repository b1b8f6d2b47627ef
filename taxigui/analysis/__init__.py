"""What is measured on a finished plan."""
