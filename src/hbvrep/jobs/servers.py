"""Processes that load the libraries once, and fork for each job.

Imports cost more than the work of most jobs. A fork has them for free, and is still a process of its own, so
no job can disturb another. Without a server, as on a cluster, a job simply imports what it needs.
"""

import atexit
import gc
import io
import json
import os
import select
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from importlib import import_module

from hbvrep.jobs.work import work

_SHARED = ("xarray", "netCDF4")
LIBRARIES = {
    "solve": (*_SHARED, "scipy.integrate", "sympy", "casadi"),
    "notebook": (*_SHARED, "papermill", "IPython.core.interactiveshell", "mpl_toolkits.mplot3d"),
}
# Snakemake gives each job these, and results must not depend on where a job ran.
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMEXPR_NUM_THREADS"), "1"
)


def start_servers() -> None:
    """Start a server for each task in `LIBRARIES`. They end with this process, however it ends."""
    if sys.platform != "linux":
        return  # elsewhere, system libraries don't survive a fork
    folder = tempfile.mkdtemp(prefix="hbvrep-")  # only its owner can reach the sockets
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    for task in LIBRARIES:
        with socket.socket(socket.AF_UNIX) as listener, suppress(OSError):
            listener.bind(f"{folder}/{task}")
            listener.listen(socket.SOMAXCONN)
            command = [sys.executable, "-P", "-m", __name__, task, str(listener.fileno())]
            server = subprocess.Popen(
                command, stdin=subprocess.PIPE, pass_fds=[listener.fileno()], env=os.environ | _ONE_THREAD
            )
            atexit.register(server.communicate)
    os.environ["HBVREP_SERVERS"] = folder


def _warm_up(task: str) -> None:
    """Libraries only: this package's own code is read afresh by each job."""
    gc.disable()
    for library in LIBRARIES[task]:
        import_module(library)
    import_module("xarray").backends.list_engines()
    if task == "notebook":
        import nbformat
        from matplotlib.figure import Figure

        nbformat.validate(nbformat.v4.new_notebook())
        figure = Figure(figsize=(1, 1))
        figure.text(0, 0, r"a $\alpha_1$")
        for kind in ("png", "pdf"):
            figure.savefig(io.BytesIO(), format=kind)
    gc.freeze()  # so that a fork's collections don't copy the pages that it shares
    gc.enable()


def _do_job(client: socket.socket) -> None:
    job, log = json.loads(client.makefile().readline())

    def end_with_client() -> None:
        client.recv(1)
        os._exit(1)

    threading.Thread(target=end_with_client, daemon=True).start()
    code = work(job, log)
    sys.stderr.flush()
    client.sendall(bytes([code]))


def _serve(task: str, listener: socket.socket) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    warm = False
    # Standard input is a pipe from Snakemake, which closes when that ends.
    while sys.stdin not in select.select([sys.stdin, listener], [], [])[0]:
        if not warm:
            _warm_up(task)
            warm = True
        with listener.accept()[0] as client:
            if os.fork() == 0:
                try:
                    listener.close()
                    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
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
