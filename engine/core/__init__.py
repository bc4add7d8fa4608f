"""What every part of the engine speaks in: problems, seasons, words and `Estimates`."""
