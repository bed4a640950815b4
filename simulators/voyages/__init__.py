"""Seeded voyages: the real engine on a simulated ship, under the eye of a checker of its own."""
