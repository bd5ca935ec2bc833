"""The kernel as machine code: compiled once by LLVM, and kept on disk under the hash of its source.

Numba's start-up alone takes many times as long as loading this does, and every solve would wait for it.
"""

import ctypes
import hashlib
from contextlib import suppress
from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any

from hbvrep.files import replacing
from hbvrep.solvers.cache import cache_folders, in_turn
from hbvrep.solvers.integrator.kernel import march, switches, tape
from hbvrep.solvers.integrator.kernel.work import Work

_ENTRIES = (march.begin, march.advance, march.hold, march.sample, switches.settle, tape.run)


def _c_type(annotation: str) -> Any:
    return {"int": ctypes.c_int64, "float": ctypes.c_double, "None": None}.get(annotation, ctypes.c_void_p)


class Record(ctypes.Structure):
    """`Work`, as the machine code sees it."""

    _fields_ = tuple((name, _c_type(annotation)) for name, annotation in Work.__annotations__.items())


@cache
def kernel() -> SimpleNamespace:
    """The kernel's entry points. Arrays are passed by their address."""
    import llvmlite
    import llvmlite.binding as llvm

    llvm.initialize_native_target()
    llvm.initialize_native_asmprinter()
    processor = {"cpu": llvm.get_host_cpu_name(), "features": llvm.get_host_cpu_features().flatten()}
    target = llvm.Target.from_triple(llvm.get_process_triple())
    relocation = "static" if target.name.startswith("x86") else "default"
    machine = target.create_target_machine(
        **processor, opt=2, reloc=relocation, codemodel="jitdefault", jit=True
    )
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.parent.glob("*/*.py"))]
    key = hashlib.sha256(repr((sources, llvmlite.__version__, target.triple, processor)).encode())
    code = _cached(f"integrator-{key.hexdigest()[:32]}.o", machine)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    found = SimpleNamespace(engine=engine)  # which owns the code
    for entry in _ENTRIES:
        *arguments, result = map(_c_type, entry.__annotations__.values())
        address = engine.get_function_address(f"hbvrep_{entry.__name__}")
        setattr(found, entry.__name__, ctypes.CFUNCTYPE(result, *arguments)(address))
    return found


def _cached(name: str, machine: Any) -> bytes:
    """The file starts with the hash of the code, so a damaged one is replaced and never run."""
    code = b""
    for folder in cache_folders():
        path = folder / "kernels" / name
        with in_turn(path):
            with suppress(OSError):
                stored = path.read_bytes()
                if stored[:32] == hashlib.sha256(stored[32:]).digest():
                    return stored[32:]
            with suppress(OSError), replacing(path) as scratch:
                scratch.touch()
                code = code or _compiled(machine)
                scratch.write_bytes(hashlib.sha256(code).digest() + code)
        if code:
            break
    return code or _compiled(machine)


def _compiled(machine: Any) -> bytes:
    import llvmlite.binding as llvm

    from hbvrep.solvers.integrator.native.functions import translate

    module = llvm.parse_assembly(translate(_ENTRIES))
    module.triple, module.data_layout = machine.triple, str(machine.target_data)
    module.verify()
    options = llvm.create_pipeline_tuning_options(speed_level=2)
    options.loop_vectorization = options.loop_interleaving = False
    builder = llvm.create_pass_builder(machine, options)
    builder.getModulePassManager().run(module, builder)
    return bytes(machine.emit_object(module))
