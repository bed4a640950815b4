"""What the panel on board and the fleet page ashore share: a guarded server, logins, exports and a look."""
