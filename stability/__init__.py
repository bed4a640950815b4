"""The stability computer: flotation, criteria and damage. It is not an approved loading instrument."""
