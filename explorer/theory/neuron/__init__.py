"""One cell and its tree of branches (Eqs. 1–12, App. A1–A3)."""
