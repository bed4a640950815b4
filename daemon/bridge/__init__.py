"""IEC 61162 sentences for the bridge's alert system and the voyage data recorder."""
