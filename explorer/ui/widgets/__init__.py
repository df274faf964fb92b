"""The widgets, and the messages between them and the page."""
