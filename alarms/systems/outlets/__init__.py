"""The parts of which every outlet to the sea is made."""
