"""The signed, append-only record of the watch, and what a restart keeps."""
