"""Seeded voyages: the real engine on a simulated ship, judged by what really happened on board."""
