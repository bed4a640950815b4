"""Function tests made from a ship's own file. What they expect owes nothing to the engine's code."""
