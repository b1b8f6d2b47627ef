"""The one reader of tables. Each kind of table is a `Schema`, and `find_columns` matches a file to it."""
