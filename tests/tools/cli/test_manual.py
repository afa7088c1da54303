"""docs/command.md against the command itself."""

import re

from paths import ROOT

PAGE = (ROOT / "docs" / "command.md").read_text("utf-8")


def test_every_command_and_option_is_described(cli):
    commands = re.findall(r"^  ([a-z-]+)  ", cli("--help")[1].partition("Commands:")[2], re.M)
    assert "state" in commands
    for command in commands:
        listed = cli(command, "--help")[1].partition("Options:")[2]
        options = re.findall(r"(?:^  |, )(--[\w-]+)", listed, re.M)
        missing = [name for name in options if not re.search(rf"{name}(?![\w-])", PAGE)]
        assert f"`{command}`" in PAGE
        assert not missing, command
