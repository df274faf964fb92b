"""Hopfield memory networks with nonlinear dendrites (Breuer, Timme and Memmesheimer, arXiv:1507.03881).

The public names stand in ``__init__.pyi``. Each loads on first use, so importing the package loads
neither widgets nor numba.
"""

import lazy_loader

from explorer.version import __version__ as __version__

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
