"""The audit of the paper. `__init__.pyi` lists its public API, and `docs/api.md` describes it.

Each name is imported on first use, so that `armswitch --help` and pytest's start stay quick.
"""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
