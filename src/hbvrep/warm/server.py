"""Processes that import once, and fork for each job.

Imports cost more than the work of most jobs. A fork has them for free, and is still a process of its own, so
no job can disturb another.
"""

import atexit
import gc
import io
import json
import os
import resource
import runpy
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from importlib import import_module

# Ours, which bring the libraries with them.
_PRELOADED = {
    "hbvrep.cli.job": "claims.paper claims.identities runs.simulation solvers.control.optimize",
    "papermill": "warm.engine plots.page plots.courses plots.curves plots.fields plots.reproduction",
}
# Snakemake gives each job these, and libraries read them on import.
_ONE_THREAD = {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL", "NUMEXPR")}


def run(command: list[str]) -> int:
    """`python -m` in this process. A last line gives what the job took, for setting a cluster's resources."""
    gc.set_threshold(200_000, 20, 20)  # jobs are short, so frequent collection is time lost
    code, sys.argv = 0, command
    try:
        if command[0] == "papermill":
            sys.argv += import_module("hbvrep.warm.engine").register()
        runpy.run_module(command[0], run_name="__main__")
    except SystemExit as end:
        code = int(bool(end.code))
    except Exception:
        code = 1
        with suppress(OSError):
            traceback.print_exc()
    used = resource.getrusage(resource.RUSAGE_SELF)
    megabytes = round(used.ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10))
    with suppress(OSError):
        print(
            json.dumps({"cpu_seconds": round(used.ru_utime + used.ru_stime, 2), "peak_mb": megabytes}),
            flush=True,
        )
    return code


def start_servers(modules: list[str]) -> None:
    """Start a server for each of `modules`. They end with this process, however it ends."""
    folder = tempfile.mkdtemp(prefix="hbvrep-")  # only its owner can reach the sockets
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for module in modules if sys.platform == "linux" else ():  # elsewhere, libraries don't survive a fork
        with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
            listener.bind(f"{folder}/{module}")
            listener.listen(socket.SOMAXCONN)
            command = [sys.executable, "-P", "-m", __name__, module, str(listener.fileno())]
            server = subprocess.Popen(
                command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=os.environ | _ONE_THREAD
            )
            atexit.register(server.communicate)
    os.environ["HBVREP_SERVERS"] = folder


def _warm_up(module: str) -> None:
    for name in ("netCDF4", "typer", *(f"hbvrep.{name}" for name in _PRELOADED[module].split())):
        import_module(name)
    import_module("xarray").backends.list_engines()
    if module == "papermill":
        import nbformat
        from matplotlib.figure import Figure

        nbformat.validate(nbformat.v4.new_notebook())
        figure = Figure(figsize=(1, 1))
        figure.text(0, 0, r"a $\alpha_1$")
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)


def _do_job(client: socket.socket) -> None:
    """Take over the client's streams, folder and environment, and end if it does."""
    for stream, file in enumerate(socket.recv_fds(client, 1, 3)[1]):
        os.dup2(file, stream)
    command, folder, environment = json.loads(client.makefile().readline())
    os.chdir(folder)
    os.environ.update(environment)
    client.sendall(b".")
    threading.Thread(target=lambda: (client.recv(1), os._exit(1)), daemon=True).start()
    client.sendall(bytes([run(command)]))


def _serve(module: str, listener: socket.socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()
    with suppress(Exception):  # a job that needs what failed imports it again, and reports the error itself
        _warm_up(module)
    gc.freeze()  # so that a fork's collections don't copy the pages that it shares
    gc.enable()
    # Standard input is a pipe from Snakemake, which closes when that ends.
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        with listener.accept()[0] as client:
            if os.fork() == 0:
                try:
                    listener.close()
                    _do_job(client)
                finally:
                    os._exit(0)
        _reap(os.WNOHANG)
    _reap(0)


def _reap(options: int) -> None:
    """Waiting for the forks also counts their CPU time as Snakemake's, where `time` finds it."""
    with suppress(ChildProcessError):
        while os.waitpid(-1, options)[0]:
            pass


if __name__ == "__main__":
    _serve(sys.argv[1], socket.socket(fileno=int(sys.argv[2])))
    os._exit(0)
