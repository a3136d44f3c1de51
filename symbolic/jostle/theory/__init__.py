"""The physics, in SymPy. Every module here is a topic; importing them fills the catalogue."""

from importlib import import_module
from pkgutil import iter_modules

from jostle.algebra.catalogue import ANY_L, ENTRIES

for _topic in iter_modules(__path__):
    import_module(f"{__name__}.{_topic.name}")

__all__ = ["ANY_L", "ENTRIES"]
