"""Turns a hull file, as it comes, into closed triangles that face outward."""
