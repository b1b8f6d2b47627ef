"""What the views are built from: colours, text, buttons and tables. Nothing here knows the document."""
