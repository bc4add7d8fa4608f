"""The importer of ERAnalysis, the public archive of the gray whale counts of 1967 to 2007.

Everything that is peculiar to that archive, its years and observer codes included, stays here.
"""
