"""Modbus: codecs without I/O, and the link that polls signals and keeps coils right."""
