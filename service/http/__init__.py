"""The Flask application and its server: how a request is read, queued and answered."""
