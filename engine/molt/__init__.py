"""The size of a monk seal population from beach counts in the molting season.

The methods are those of the monk seal molt report. Our copy has lost most of its equations, so
each is derived from the report's text and checked against its worked example.
"""
