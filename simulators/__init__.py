"""Simulated devices, and the scenarios and tests that drive them."""
