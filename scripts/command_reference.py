"""Writes docs/reference/command.md from the command's own help."""

from pathlib import Path

import typer.main

from eosgen.cli.main import application

PAGE = Path(__file__).parents[1] / "docs" / "reference" / "command.md"
OPENING = """\
# Command

This page is made from the command's own help by `scripts/command_reference.py`. The
[guide](../command.md) has examples.
"""


def text() -> str:
    sections = [OPENING]
    for name, command in sorted(typer.main.get_command(application()).commands.items()):
        arguments = [each.metavar for each in command.params if each.param_type_name == "argument"]
        lines = [f"## {name}\n", f"`{' '.join(['eosgen', name, *arguments])}`\n"]
        lines += [_paragraph(each) for each in command.help.split("\n\n")]
        lines += ["| Option | Meaning |", "|---|---|"]
        for option in command.params:
            if option.param_type_name == "option" and not option.hidden:
                usage = " ".join(filter(None, [", ".join(option.opts), option.metavar]))
                lines.append(f"| `{usage.replace('|', '/')}` | {option.help or ''} |")
        sections.append("\n".join(lines) + "\n")
    return "\n".join(sections)


def _paragraph(text: str) -> str:
    """One that starts with a backspace keeps its lines."""
    if text.startswith("\b"):
        return f"```text{text[1:]}\n```\n"
    return f"{text}\n"


if __name__ == "__main__":
    PAGE.write_text(text(), "utf-8")
