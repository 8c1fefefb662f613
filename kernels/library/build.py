"""Building the library and its header.

Each kernel's LLVM code and each variant's object file is kept in build/kernels under a digest of all that it depends
on, so a rebuild repeats only what an edit reaches.
"""

import gc
import os
import pickle
import tempfile
import zlib
from collections.abc import Callable, Sequence
from concurrent.futures import Executor, ProcessPoolExecutor
from contextlib import suppress
from hashlib import sha256
from multiprocessing import get_context
from pathlib import Path
from typing import Any

from llvmlite.binding import get_host_cpu_features

from ..elementary.unfused import unfused
from ..exports import entries_of
from ..machine.emit import object_code
from ..machine.fingerprint import fingerprint
from ..machine.translate import KERNELS, kernel_of
from . import sources
from .platforms import Platform, Variant
from .toolchain import link

ROOT = Path(__file__).resolve().parents[2]


def runnable(platform: Platform) -> list[Variant]:
    """The variants that are of use on this machine. The library makes its own check; this one only saves time."""
    features = get_host_cpu_features()
    level = 2 if features.get("avx512vl") else 1 if features.get("avx2") else 0
    return [variant for variant in platform.variants if variant.level <= level]


def build(platform: Platform, variants: Sequence[Variant], folder: Path, portable: bool) -> None:
    """Write the library and the header in `folder`. If `portable`, no tool of this system takes part."""
    files = sorted(file for file in (ROOT / "kernels").rglob("[!.]*") if file.suffix in (".py", ".c", ".h"))
    checksums = {file.relative_to(ROOT).as_posix(): zlib.crc32(file.read_bytes()) for file in files}
    headers = {
        "nctdist.h": sources.header(),
        "sizes.h": sources.sizes(),
        "tables.h": sources.tables(variants, checksums),
    }
    objects = _objects(platform, variants)

    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=folder) as temporary:
        scratch = Path(temporary)
        for name, text in headers.items():
            (scratch / name).write_bytes(text.encode("ascii"))
        for name, code in objects.items():
            (scratch / f"{name}.o").write_bytes(code)
        inputs = [*(file for file in files if file.suffix == ".c"), *(scratch / f"{name}.o" for name in objects)]
        link(platform, inputs, scratch / platform.file, portable)
        for name in (platform.file, "nctdist.h"):
            (scratch / name).replace(folder / name)  # never rewritten in place: a process may have the old one mapped


def _objects(platform: Platform, variants: Sequence[Variant]) -> dict[str, bytes]:
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with ProcessPoolExecutor(min(cores, 8), get_context("spawn"), initializer=gc.disable) as pool:
        prints = {name: fingerprint(kernel) for name, kernel in KERNELS.items()}
        code = _results(pool, "llvm", _translate, {name: (prints[name], (name,)) for name in KERNELS})
        jobs = {}
        for variant in variants:
            entries = {variant.symbol(e.kernel): kernel_of(e.kernel).name for e in entries_of(variant.narrow)}
            target = (platform.triple, variant.cpu, variant.lanes, entries, kernel_of(unfused).name)
            jobs[variant.name] = (repr((prints, target)), (code, *target))
        return _results(pool, platform.name, object_code, jobs)


def _translate(name: str) -> list[str]:
    """The LLVM code of a kernel. It is in this module so that a worker imports every kernel before it looks."""
    return KERNELS[name].code


def _results(pool: Executor, group: str, work: Callable[..., Any], jobs: dict[str, tuple[str, Any]]) -> dict[str, Any]:
    """`work` for each job, which is a fingerprint and the arguments. The latest result under each name is kept."""
    results = {}
    running = {}
    for name, (key, arguments) in jobs.items():
        file = ROOT / "build/kernels" / group / sha256(name.encode()).hexdigest()[:16]
        digest = sha256(key.encode()).digest()
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            kept, result = pickle.loads(file.read_bytes())
            if kept == digest:
                results[name] = result
                continue
        running[name] = file, digest, pool.submit(work, *arguments)
    try:
        for name, (file, digest, future) in running.items():
            results[name] = future.result()
            with suppress(OSError):  # the source tree may be read-only
                file.parent.mkdir(parents=True, exist_ok=True)
                file.write_bytes(pickle.dumps((digest, results[name])))
    except BaseException:
        pool.shutdown(cancel_futures=True)
        raise
    return {name: results[name] for name in jobs}
