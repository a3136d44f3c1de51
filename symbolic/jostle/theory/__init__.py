"""The physics, in SymPy. Every module here is a topic; importing them fills the catalogue."""

from importlib import import_module
from pkgutil import walk_packages

from jostle.algebra.catalogue import ANY_L, ENTRIES

# The topics first, so that they alone decide the order of the catalogue.
for _module in sorted(walk_packages(__path__, f"{__name__}."), key=lambda m: "computing" in m.name):
    import_module(_module.name)

__all__ = ["ANY_L", "ENTRIES"]
