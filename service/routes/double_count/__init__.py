"""The routes of the double count."""
