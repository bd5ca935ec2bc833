"""Hand the command to a server if there is one, and otherwise run it here. This file imports next to nothing."""

import json
import os
import socket
import sys
from contextlib import suppress


def _hand_over(command: list[str]) -> int | None:
    """The exit code, or None if no server took the command."""
    with socket.socket(socket.AF_UNIX) as server:
        try:
            server.connect(f"{os.environ['HBVREP_SERVERS']}/{command[0]}")
            socket.send_fds(server, [b"."], [0, 1, 2])
            server.sendall(json.dumps([command, os.getcwd(), dict(os.environ)]).encode() + b"\n")  # noqa: PTH109
            if not server.recv(1):
                return None
        except (KeyError, OSError):
            return None
        with suppress(OSError):
            if answer := server.recv(1):
                return answer[0]
    print("error: its process was killed, or crashed", file=sys.stderr)
    return 1


if (code := _hand_over(sys.argv[1:])) is None:
    from hbvrep.warm.server import run

    code = run(sys.argv[1:])
os._exit(code)  # tearing the libraries down would take a fifth of a short job's time
