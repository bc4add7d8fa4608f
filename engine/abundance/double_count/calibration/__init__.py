"""How the size that is recorded for a pod depends on its true size."""
