"""What really happens on board, with no clock and no I/O. `vessel.Vessel` holds it all together."""
