from .threshold import effective_input as effective_input
