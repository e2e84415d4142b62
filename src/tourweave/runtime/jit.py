"""How kernels are compiled, and where the machine code is kept.

Kernels release the GIL and run on plain threads. They allocate nothing: their
callers pass working arrays in. That lets numba drop reference counting, whose
atomic updates would otherwise cost more than the arithmetic.
"""

import contextlib
import hashlib
import os
import shutil
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.core import caching, event

from tourweave.runtime.atomic_files import try_writing_in
from tourweave.runtime.garbage import without_garbage_collection
from tourweave.runtime.steps import StepCompiler

_Function = TypeVar("_Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent.parent
_DIGEST_LENGTH = 12
_UNUSED_SECONDS = 30 * 24 * 3600
# Sums are never reordered, so results do not depend on the processor's vector width.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "_nrt": False,
    "no_cfunc_wrapper": True,
    "error_model": "numpy",
    "fastmath": {"nnan", "nsz"},
}
_STEP: dict[str, Any] = {"no_cpython_wrapper": True, "pipeline_class": StepCompiler}


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, and keep the result on disk where that is possible."""
    folder = cache_folder(_PACKAGE / function.__module__.split(".")[1])
    compiled = _compiled(function)
    if folder is None or numba.config.DISABLE_JIT:
        return cast(_Function, compiled)
    # numba reads this setting as a cache is made; other users of numba keep theirs.
    theirs = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(folder)
    try:
        compiled._cache = _KernelCache(function)
    finally:
        numba.config.CACHE_DIR = theirs
    return cast(_Function, compiled)


class _SealedFiles(caching.IndexDataCacheFile):  # type: ignore[misc]
    """Machine code with a hole in it would load, and then crash. So a checksum follows it."""

    def _dump(self, value: Any) -> bytes:
        content: bytes = super()._dump(value)
        return content + hashlib.sha256(content).digest()

    def _load_data(self, name: str) -> Any:
        sealed, length = Path(self._data_path(name)).read_bytes(), hashlib.sha256().digest_size
        if hashlib.sha256(sealed[:-length]).digest() != sealed[-length:]:
            raise RuntimeError(f"{name} is damaged")
        return super()._load_data(name)


class _KernelCache(caching.FunctionCache):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any]) -> None:
        super().__init__(function)
        self._cache_file.__class__ = _SealedFiles

    def load_overload(self, signature: Any, context: Any) -> Any:
        """numba would first set up its whole compiler, which takes half a second.

        Kernels that allocate nothing need none of it. A damaged file is compiled afresh.
        """
        try:
            return self._load_overload(signature, context)
        except Exception:
            with contextlib.suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        """A full disk only means that the next run compiles again."""
        with contextlib.suppress(OSError):
            super().save_overload(signature, compiled)


def inlined(function: _Function) -> _Function:
    """Compile a step of a kernel into its callers."""
    return cast(_Function, _compiled(function, forceinline=True, **_STEP))


def subroutine(function: _Function) -> _Function:
    """Compile a step that is too long to be copied into each of its callers."""
    return cast(_Function, _compiled(function, **_STEP))


def _compiled(function: Callable[..., Any], **options: Any) -> Any:
    compiled = numba.njit(**options, **_OPTIONS)(function)
    if not numba.config.DISABLE_JIT:
        # numba would compile it again for each constant that a caller passes.
        template = compiled.get_call_template
        compiled.get_call_template = lambda given, named: template(
            tuple(map(numba.types.unliteral, given)), named
        )
    return compiled


def warming(exercise: Callable[[], None]) -> Callable[..., float]:
    """Turn a function that runs some kernels into one that has them ready, once.

    The result calls its argument, if any, when a kernel is not found on disk. It
    returns the seconds that compiling took, which no time limit should count.
    """
    lock, once = threading.Lock(), cache(exercise)

    def warm_up(on_compile: Callable[[], None] = lambda: None) -> float:
        listener, start = _Announcer(on_compile), time.monotonic()
        with lock, event.install_listener("numba:compile", listener), without_garbage_collection():
            waited = time.monotonic() - start  # for another thread's compile
            once()
        return time.monotonic() - start if listener.heard else waited

    return warm_up


class _Announcer(event.Listener):  # type: ignore[misc]
    done = 0

    def __init__(self, announce: Callable[[], None]) -> None:
        self._announce, self.heard = announce, False

    def on_start(self, _: Any) -> None:
        if not self.heard:
            self.heard = True
            self._announce()

    def on_end(self, _: Any) -> None:
        _Announcer.done += 1


def functions_compiled() -> int:
    """By this process, while warming up."""
    return _Announcer.done


@cache
def cache_folder(sources: Path) -> Path | None:
    """A writable folder for the kernels of one subpackage, named after their sources.

    numba notices edits to a kernel's own file only, not to the files of its callees or of
    its constants. So every file that a kernel could draw on counts.
    """
    digest = hashlib.sha256()
    for path in sorted({*Path(__file__).parent.glob("*.py"), *sources.rglob("*.py")}):
        digest.update(path.read_bytes())
    for base in _cache_bases():
        folder = base / f"{sources.name}-{digest.hexdigest()[:_DIGEST_LENGTH]}"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            try_writing_in(folder)  # This also marks it as in use.
        except OSError:
            continue
        _clear_unused(base, sources.name)
        return folder
    return None


def _clear_unused(base: Path, subpackage: str) -> None:
    """The kernels of other versions, which another installation may still be using for a while."""
    for other in base.glob(f"{subpackage}-{'[0-9a-f]' * _DIGEST_LENGTH}"):
        with contextlib.suppress(OSError):
            if time.time() - other.stat().st_mtime > _UNUSED_SECONDS:
                shutil.rmtree(other)


def _cache_bases() -> Iterator[Path]:
    if chosen := os.environ.get("NUMBA_CACHE_DIR"):
        yield Path(chosen) / "tourweave"
    yield platformdirs.user_cache_path("tourweave", appauthor=False)
    if hasattr(os, "getuid"):
        try:
            private = Path(tempfile.gettempdir()) / f"tourweave-{os.getuid()}"
            private.mkdir(mode=0o700, exist_ok=True)
            status = private.lstat()
        except OSError:
            return
        # Cached code is run, so a folder that someone else can write to will not do.
        if status.st_uid == os.getuid() and not status.st_mode & 0o077:
            yield private
