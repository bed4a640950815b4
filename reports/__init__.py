"""Reports for the inspector, made from records alone, on board or ashore."""
