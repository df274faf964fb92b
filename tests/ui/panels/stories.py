def story(visitor):
    """All that the panel says in words, the recall's outcomes included."""
    update = visitor.results.automatic.update if visitor.results.automatic else {}
    return f"{visitor.results.reading} {update.get('reading')} {update.get('film', {}).get('outcomes')}"
