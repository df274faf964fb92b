from tests.ui.tasks.walking import checks


def limits(task, criterion):
    """Each rule's highest load, as the table gives it."""
    ((header, *rows),) = task.tables.values()
    (cells,) = (row[1:] for row in rows if row[0] == criterion)
    return {name: float(cell.split()[0]) for name, cell in zip(header[1:], cells, strict=True)}


@checks("learning", "Count synapses, not neurons")
def count_synapses_not_neurons(task):
    recalled = limits(task, "recalled")
    assert recalled["trained, dendritic"] < recalled["trained, linear"] < 4 * recalled["trained, dendritic"]
    dots = task.series("recall_by_load", "trained, dendritic")
    assert dots.y[dots.x <= recalled["trained, dendritic"] + 0.005].min() >= 0.9


@checks("learning", "Ask only whether a pattern is stored")
def ask_only_whether_a_pattern_is_stored(task):
    stored, recalled = limits(task, "stored"), limits(task, "recalled")
    assert 0 <= stored.pop("Hebb") - recalled["Hebb"] <= 0.05
    assert all(load >= 1.4 * recalled[name] for name, load in stored.items())
