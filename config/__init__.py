"""The ship file: its model, its loading and its errors."""
