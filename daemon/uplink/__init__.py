"""The ship's MQTT link to shore, and the messages that both ends know."""
