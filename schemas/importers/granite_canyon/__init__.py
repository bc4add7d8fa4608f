"""The importer of the daily field logs that NOAA has kept at Granite Canyon since 2009.

`survey.import_logs` runs the steps in order: `sources` finds the logs, `lines` and `days` read
them, `stations`, `versions` and `strays` settle which days count, and `shifts` and `pods` apply
NOAA's rules of counting. Each step leaves `notes` of whatever it skips or mends. `drones` adds a
calibration.
"""
