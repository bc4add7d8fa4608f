"""Which sightings are one pod: at one station, and between the two."""
