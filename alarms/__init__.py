"""The rules, as a state machine with no clock and no I/O."""
