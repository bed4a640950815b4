"""A stability booklet's tables: looking a ship up in them, and making them from her hull."""
