"""Damage by lost buoyancy: one flooding, and the floodings that the rules assume."""
