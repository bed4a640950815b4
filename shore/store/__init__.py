"""What shore keeps, in SQLite or PostgreSQL. See docs/shore.md."""
