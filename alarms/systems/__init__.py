"""The rules, one system to a module."""
