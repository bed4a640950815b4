"""The two ends of the uplink share these: topics, payloads and the connection to the broker."""
