"""The work that the routes, the commands and the Python API share. It loads no Flask."""
