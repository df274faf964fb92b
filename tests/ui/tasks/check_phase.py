from tests.ui.tasks.walking import checks


@checks("phase", "Draw the textbook diagram")
def draw_the_textbook_diagram(task):
    task.says(r"linear network ..retrieves")


@checks("phase", "Find a place that only dendrites reach")
def find_a_place_that_only_dendrites_reach(task):
    task.says(r"linear network ..fails.*dendritic one ..retrieves")
