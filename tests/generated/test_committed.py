import difflib
import os
import subprocess
import sys

from eosgen.native import bundled
from eosgen.native.model_code import COMMITTED
from eosgen.spec import catalog

REGENERATE = """
import sys
from eosgen.cli.main import main
from eosgen.spec import catalog
for name in reversed(catalog.names()):
    catalog.entry(name).declare()
main(["generate", "--bundled", "--check"])
"""


def test_the_committed_c_is_current_under_any_seed_folder_and_order(tmp_path):
    check = subprocess.run(
        [sys.executable, "-c", REGENERATE],
        cwd=tmp_path,
        env={**os.environ, "PYTHONHASHSEED": "12345"},
        capture_output=True,
        text=True,
        check=False,
    )
    assert check.returncode == 0, (
        f"{check.stdout}{check.stderr}{differences()}\nRefresh generated/ with: {bundled.REFRESH}"
    )


def differences():
    lines = []
    for name, text in bundled.regenerate(catalog.names()).items():
        committed = (COMMITTED / name).read_text() if (COMMITTED / name).exists() else ""
        diff = difflib.unified_diff(committed.splitlines(), text.splitlines(), name, lineterm="")
        lines += list(diff)[:12]
    return "\n".join(lines)


def test_stale_missing_and_leftover_files_are_all_noticed(tmp_path):
    texts = {"a.c": "new", "b.c": "same", "c.h": "absent"}
    for name, text in {"a.c": "old", "b.c": "same", "gone.c": ""}.items():
        (tmp_path / name).write_text(text)
    assert bundled.stale(texts, tmp_path) == ["a.c", "c.h", "gone.c"]
    bundled.refresh(texts, tmp_path)
    assert bundled.stale(texts, tmp_path) == []
