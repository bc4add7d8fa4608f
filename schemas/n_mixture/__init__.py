"""The requests and answers of the N-mixture model, and the settings of its simulator."""
