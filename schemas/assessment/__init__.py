"""What assessments take and ask for: estimates with their matrix, trends and limits."""
