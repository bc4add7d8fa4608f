"""Results as JSON, CSV and text, and the writing of files."""
