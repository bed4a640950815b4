"""Drafts of entries for the Oil Record Book (MARPOL Annex I, appendix III) and the Cargo Record Book."""
