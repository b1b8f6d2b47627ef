"""Reading what happened: BTS records, movement tables and ground tracks."""
