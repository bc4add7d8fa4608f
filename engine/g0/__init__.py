"""g(0) for aerial surveys: Laake, Calambokidis, Osmek and Rugh (1997), J. Wildl. Manage. 61:63."""
