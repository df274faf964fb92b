"""Every plot of the dashboard, as a function that returns a ``Chart``. ``__init__.pyi`` lists them."""

import lazy_loader

__getattr__, __dir__, __all__ = lazy_loader.attach_stub(__name__, __file__)
