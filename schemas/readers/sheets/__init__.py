"""The formats of workbook. calamine reads the values, and a scan of ours finds what it hides."""
