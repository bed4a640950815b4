"""NMEA 0183: sentences, what one receiver makes of them, links and logs."""
