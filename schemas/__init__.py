"""Table schemas, JSON schemas, and the readers of users' files."""

import engine  # noqa: F401  (it makes the module paths of earlier releases resolve)
