"""How kernels are compiled.

Never use numba's `parallel=True` here: after a fork it can return wrong numbers. Scale with processes.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler
from numba.extending import register_jitable

from soffit.kernel.entries import Entry

F = TypeVar("F", bound=Callable[..., Any])

# Arrays with named fields, and one of their items. numpy's stubs cannot type the fields.
Records = Any
Record = Any


def record(*fields: tuple[Any, ...]) -> "np.dtype[Any]":
    """A record type. Numba needs it aligned to make fast code."""
    return np.dtype(list(fields), align=True)


def compiled(function: F) -> F:
    """Compile a function wherever a kernel calls it. Called from Python, it stays Python."""
    return cast(F, register_jitable(error_model="numpy")(function))


def hot(function: F) -> F:
    """Like `compiled`, for inner loops that allocate nothing and so can skip reference counting.

    It must return no array, even in a tuple: its caller would release what was never counted. A `compiled`
    function that allocates nothing may, and is `hot` wherever its caller is.
    """
    return cast(F, register_jitable(error_model="numpy", _nrt=False)(function))


def inlined(function: F) -> F:
    """Like `hot`, where a call would cost more than the work: numba copies every array of a tuple."""
    return cast(F, register_jitable(error_model="numpy", _nrt=False, forceinline=True)(function))


class _WholeProgram(JITCodeLibrary):  # type: ignore[misc]
    """Numba passes a tuple as every field of every array in it, which often costs more than the call's work.

    LLVM may drop the fields that a function does not read only if nothing outside can call it.
    """

    def _optimize_final_module(self) -> None:
        for function in self._final_module.functions:
            if function.linkage.name == "linkonce_odr":
                function.linkage = "internal"
        super()._optimize_final_module()


class _EntryCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _WholeProgram(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def entry(function: F) -> F:
    """A kernel that Python calls, with positional arguments. Some `rehearsal` must reach it."""
    if numba.config.DISABLE_JIT:
        return function
    return cast(F, Entry(function, numba.njit(error_model="numpy", pipeline_class=_EntryCompiler)(function)))
