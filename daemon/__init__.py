"""The service that runs on board."""
