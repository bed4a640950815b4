"""Lets `python -m keelwatch` stand in for the `keelwatch` command."""

from .cli.main import main

main()
