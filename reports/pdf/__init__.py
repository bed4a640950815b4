"""Pages for any report. This loads reportlab, so the running daemon never imports it."""
