"""The fleet page: its routes, what they answer, and the files for the browser."""
