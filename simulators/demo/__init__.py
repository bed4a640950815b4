"""`keelwatch demo`: an example ship on a voyage in which things go wrong."""
