"""Write the manual's table of notices again, from their messages."""

import re
from pathlib import Path
from string import Formatter

from chipcal.notices.wording import catalogue

PAGE = Path(__file__).resolve().parent.parent / "docs" / "notices.md"
_HEAD = "| Code | Level | Message |\n|---|---|---|\n"


def _shown(message: str) -> str:
    """Each value stands by its name. Of two wordings, the one that shows the value is taken."""
    words = []
    for text, name, spec, _ in Formatter().parse(message):
        words.append(text)
        if name:
            choices = spec.split("|") if "|" in spec else ["*"]
            chosen = next((each for each in choices if "*" in each), choices[0] or choices[1])
            words.append(re.sub(r"\*(\.\df)?", f"*{name}*", chosen))
    return "".join(words).replace("|", r"\|")


def table() -> str:
    rows = sorted(catalogue().items())
    return _HEAD + "".join(
        f"| `{code}` | {level} | {_shown(text)} |\n" for code, (level, text) in rows
    )


if __name__ == "__main__":
    PAGE.write_text(PAGE.read_text("utf-8").partition(_HEAD)[0] + table(), "utf-8")
