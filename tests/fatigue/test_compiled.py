import os
import subprocess
import sys

import pytest

from fatigue.compiled import kernel

CALLEE = "from fatigue.compiled import inner\n@inner\ndef number():\n    return {}\n"
CALLER = """
from callee import number
from fatigue.compiled import kernel
@kernel
def answer():
    return number()
print(answer(), sum(answer.stats.cache_hits.values()))
"""


def run(folder, *arguments):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")}
    command = [sys.executable, "-B", *arguments]
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.split()


@pytest.mark.slow
def test_a_cached_kernel_notices_a_change_in_a_file_that_it_calls(tmp_path):
    (tmp_path / "caller.py").write_text(CALLER)
    (tmp_path / "callee.py").write_text(CALLEE.format(1))
    assert run(tmp_path, "caller.py") == ["1", "0"]
    assert run(tmp_path, "caller.py") == ["1", "1"]
    (tmp_path / "callee.py").write_text(CALLEE.format(2))
    assert run(tmp_path, "caller.py") == ["2", "0"]


@pytest.mark.slow
def test_only_the_first_process_says_that_it_compiles(tmp_path):
    script = "from fatigue.multiaxial.life import *; load_kernels(on_compile=lambda: print('now'))"
    assert run(tmp_path, "-c", script) == ["now"]
    assert run(tmp_path, "-c", script) == []


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize(
    "damage",
    [
        lambda data: b"",
        lambda data: data[: len(data) // 2],
        lambda data: data[: len(data) // 3] + b"\xcc" * 64 + data[len(data) // 3 + 64 :],
    ],
)
def test_a_damaged_cache_is_rebuilt(tmp_path, suffix, damage):
    (tmp_path / "caller.py").write_text(CALLER)
    (tmp_path / "callee.py").write_text(CALLEE.format(1))
    run(tmp_path, "caller.py")
    (file,) = tmp_path.rglob(f"*.{suffix}")
    file.write_bytes(damage(file.read_bytes()))
    assert [run(tmp_path, "caller.py") for _ in range(2)] == [["1", "0"], ["1", "1"]]


def test_a_cache_that_can_be_neither_read_nor_written_is_bypassed(tmp_path, monkeypatch):
    def answer():
        return 42

    monkeypatch.setattr("numba.config.CACHE_DIR", str(tmp_path))
    name = answer.__qualname__
    assert kernel(answer)() == 42
    (index,) = tmp_path.rglob("*.nbi")
    index.unlink()
    index.mkdir()
    answer.__qualname__ = name
    assert kernel(answer)() == 42
