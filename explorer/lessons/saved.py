"""An exercise as a saved notebook shows it, with no kernel and no script. page/notebook.js reads it again."""

import html
from collections.abc import Mapping
from typing import Any

from explorer.lessons.markup import text_html
from explorer.lessons.problem import Problem
from explorer.lessons.questions import exercise_question

_RESULTS = {"right": "right", "wrong": "not right", "unread": "not a number"}


def saved_copy(problem: Problem, attempt: Mapping[str, Any]) -> dict[str, str]:
    """The question and the student's last answer, as HTML and as plain text."""
    title, reply = f"Exercise {problem.name}.", attempt.get("reply", "").strip()
    result = f"({_RESULTS.get(attempt.get('kind', ''), 'not checked')})" if reply else "(none yet)"
    question_id = html.escape(exercise_question(problem).id)
    # MathJax leaves the text in <code> alone.
    typed = f"<code>{html.escape(reply)}</code> " if reply else ""
    return {
        "text/plain": f"{title} {problem.question}\nAnswer: {f'{reply} {result}'.strip()}",
        "text/html": f'<div class="dx-saved-exercise" data-id="{question_id}">'
        f"<p><strong>{html.escape(title)}</strong></p>{text_html(problem.question, keep_tex=True)}"
        f"<p><strong>Answer:</strong> {typed}{result}</p></div>",
    }
