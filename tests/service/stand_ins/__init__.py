"""Routes that exist only in tests: they echo, fail, wait or never finish, on demand."""
