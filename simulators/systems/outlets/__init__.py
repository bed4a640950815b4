"""What all outlets to the sea share. Only `oil.py` knows of an oil meter."""
