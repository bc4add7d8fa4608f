"""The shore census estimator of Reilly, Rice and Wolman (1983), one step a module."""
