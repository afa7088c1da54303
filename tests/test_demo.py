import os
import subprocess
import sys

import pytest
from paths import EXAMPLES


@pytest.mark.slow
def test_the_demo_needs_no_extra(tmp_path):
    script = (
        "import runpy, sys; sys.modules.update(dict.fromkeys(['CoolProp', 'pandas']));"
        "runpy.run_path(sys.argv[1], run_name='__main__')"
    )
    environment = {name: value for name, value in os.environ.items() if name != "MPLBACKEND"}
    command = [sys.executable, "-c", script, EXAMPLES / "demo.py"]
    done = subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    assert "Tc = 304.120 K" in done.stdout
    assert "reference: Tc = 304.128 K" in done.stdout
    assert "saft-vrx for carbon dioxide: passed" in done.stdout
    assert "Warning" not in done.stderr
    assert (tmp_path / "build/demo/co2-coexistence.png").read_bytes().startswith(b"\x89PNG")
    assert "saft-vrx" in (tmp_path / "build/demo/model.c").read_text("utf-8")
