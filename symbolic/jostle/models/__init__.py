"""A model is its potential: ``jostle.model``, the named ones, and the numbers of any."""
