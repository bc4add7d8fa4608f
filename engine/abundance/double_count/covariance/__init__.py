"""How uncertain the seasons' totals are, and how their errors move together."""
