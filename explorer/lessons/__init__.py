"""Lessons: their exercises and predictions, the answer sheet, and the table of marks."""
