"""Write docs/glossary.md from the terms that the page explains: ``python docs/make_glossary.py``."""

import json
from pathlib import Path

TERMS = Path(__file__).parents[1] / "explorer" / "ui" / "page" / "base" / "terms.js"
GLOSSARY = Path(__file__).with_name("glossary.md")
HEADING = """\
# Glossary

The dashboard shows these explanations when you point at a dotted word.
[The model](model.md) has the equations.

<!-- Written by docs/make_glossary.py from explorer/ui/page/base/terms.js. Edit that file. -->

| term | meaning |
|---|---|
"""


def glossary() -> str:
    terms = json.loads(TERMS.read_text(encoding="utf-8").partition("TERMS =")[2].rstrip(";\n"))
    return HEADING + "".join(f"| {entry['term']} | {entry['meaning']} |\n" for entry in terms)


if __name__ == "__main__":
    GLOSSARY.write_text(glossary(), encoding="utf-8")
