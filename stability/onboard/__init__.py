"""The stability computer on board: one request in, one answer out. Start reading at `computer.py`."""
