"""The fleet receiver and its page."""
