"""Intact stability: one loading condition against the criteria."""
