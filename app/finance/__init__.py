"""The mathematics: standard library only, and no text meant for people."""
