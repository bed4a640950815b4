"""Turns each table of the ship file into its part of the model, and notes every problem on the way."""
