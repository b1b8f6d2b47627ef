"""What the formats share: from a file's bytes to text, rows, numbers and documents, within the limits."""
