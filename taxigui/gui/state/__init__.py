"""What the views share: one document, one clock and one selection."""
