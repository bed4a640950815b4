"""The systems' workers, each in a process of its own."""
