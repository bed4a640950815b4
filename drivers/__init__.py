"""Modbus and NMEA: codecs without I/O, and thin async links around them."""
