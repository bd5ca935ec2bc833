import pytest
from odes import final, ode

from hbvrep.solvers.integrator import native


def test_code_is_compiled_once_and_a_damaged_file_is_never_run(tmp_path, monkeypatch):
    made = []
    monkeypatch.setenv("HBVREP_CACHE", str(tmp_path))
    monkeypatch.setattr(native, "_compiled", lambda machine: made.append(1) or b"code")
    assert [native._cached("k.o", None), native._cached("k.o", None), len(made)] == [b"code", b"code", 1]
    (path := tmp_path / "kernels/k.o").write_bytes(path.read_bytes()[:-1])
    assert [native._cached("k.o", None), len(made)] == [b"code", 2]


def test_a_cache_that_cannot_be_written_is_passed_over(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("HBVREP_CACHE", str(tmp_path / "file"))
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(native, "_compiled", lambda machine: b"code")
    assert native._cached("k.o", None) == b"code"
    assert (tmp_path / "hbvrep/kernels/k.o").exists()


def test_threads_do_not_share_a_workspace():
    from concurrent.futures import ThreadPoolExecutor

    model = ode({"y": "k*cos(t)^2"}, {"y": 1}, "200*pi", parameters={"k": 1})
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda k: final(model.with_values({"k": k}))[0], range(12)))
    assert found == pytest.approx([1 + k * model.end / 2 for k in range(12)])
