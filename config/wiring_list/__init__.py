"""The electrician's wiring list: written from a ship file, and made into one.

A row is a signal, an output or a receiver. Beside the few columns of `columns.py`, any key of a signal, a
link or a monitor may head a column, so a system needs to declare nothing for this.
"""
