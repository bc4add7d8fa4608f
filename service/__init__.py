"""The HTTP service and the command line."""

import engine  # noqa: F401  (it makes the module paths of earlier releases resolve)
