"""The page's scripts and styles, as anywidget takes them: one module and one sheet, with no build step."""

import json
import re
from pathlib import Path

PAGE = Path(__file__).parents[1] / "page"
_IMPORT = re.compile(r'^(import [^;]*? from )"(\.[^"]+)";$', re.MULTILINE)
_SHEETS = sorted(PAGE.rglob("*.css"), key=lambda path: (path.parent.name not in ("base", "frame"), path))
STYLE = "\n".join(path.read_text(encoding="utf-8") for path in _SHEETS)


def linked(entry: Path) -> str:
    """A module that loads ``entry`` and all that it imports, each as a module of its own (page/link.js)."""
    modules: dict[Path, str] = {}

    def add(path: Path) -> int:
        """A module follows those that it imports, and names them by their place in the list."""
        if path not in modules:
            modules[path] = _IMPORT.sub(
                lambda found: f'{found[1]}"module:{add((path.parent / found[2]).resolve())}";',
                path.read_text(encoding="utf-8"),
            )
        return list(modules).index(path)

    add(entry.resolve())
    sources = json.dumps(list(modules.values()), ensure_ascii=False)
    return f"{(PAGE / 'link.js').read_text(encoding='utf-8')}\nexport default widget({sources});\n"
