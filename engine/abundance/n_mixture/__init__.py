"""The N-mixture model of Durban, Weller, Lang and Perryman (2015)."""
