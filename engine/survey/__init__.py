"""What every estimator needs of a survey: its tables, periods, positions and screening."""
