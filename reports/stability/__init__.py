"""The stability booklet, and drawings of each result."""
