"""Finds what is allowed in a ship file, but probably not meant."""
