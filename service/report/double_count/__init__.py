"""The double count's part of the report."""
