"""The bridge panel: its routes, its trends and metrics, and the page itself."""
