"""Reads a model file, its tables and a loading condition, or says everything that is wrong with them."""
