"""What one system adds to the reports. `catalogue.py` lists them."""
