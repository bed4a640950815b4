"""`keelwatch probe`: reads every signal without writing, and says why a bad one is bad."""
