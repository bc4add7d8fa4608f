"""The Flask application: how a request is read, and how it is answered."""
