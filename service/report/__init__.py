"""The report: a series as one self-contained HTML page, and its figures as files."""
