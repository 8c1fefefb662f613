"""From one kernel to LLVM code, by Numba's front end.

A call needs only the callee's name and signature, so kernels are translated one by one, in any order or process.
Nothing is optimised or assembled here; that happens once, in emit.py.
"""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from llvmlite import binding
from numba.core import cgutils, compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.cpu_options import FastMathOptions
from numba.core.registry import cpu_target
from numba.core.runtime import rtsys

from .width import WIDTH


class _Text(JITCodeLibrary):  # type: ignore[misc]
    """Takes the place of the library that Numba would optimise and assemble, and only notes what it is given."""

    text = ""

    def add_ir_module(self, module: Any) -> None:
        self.text += cgutils.normalize_ir_text(str(module))

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        return self._final_module


@dataclass(eq=False)
class Kernel:
    name: str  # its symbol
    function: Callable[..., Any]
    signature: Any
    inline: bool

    @cached_property
    def code(self) -> list[str]:
        """The kernel's own LLVM module, and then those of Numba's helpers for such things as `int(x)`."""
        # Every option is set here. Left unset, it would be inherited from whatever is being compiled.
        flags = compiler.Flags()
        flags.fastmath = FastMathOptions(False)
        flags.error_model = "numpy"
        flags.forceinline = self.inline
        flags.nrt = flags.boundscheck = flags.no_rewrites = False
        flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
        contexts = cpu_target.typing_context, cpu_target.target_context
        library = _Text(contexts[1].codegen(), self.name)
        arguments = self.signature.args
        result = self.signature.return_type
        described = compiler.compile_extra(*contexts, self.function, arguments, result, flags, {}, library).fndesc

        used = (helper for helper in dict.fromkeys(library._linking_libraries) if helper is not rtsys.library)
        helpers = [str(helper._get_module_for_linking()) for helper in used]
        if any(f"<{WIDTH} x " in helper for helper in helpers):
            raise TypeError(f"{self.name} gives a vector to one of Numba's own functions, which would fix its width")
        return [library.text.replace(f'@"{described.mangled_name}"', f'@"{self.name}"'), *helpers]

    @cached_property
    def library(self) -> Any:
        """The code in the form that Numba links into a test's function."""
        library = _Text(cpu_target.target_context.codegen(), self.name)
        library._final_module = parse(self.name, self.code)
        library._final_module.get_function(self.name).linkage = "linkonce_odr"
        return library


KERNELS: dict[str, Kernel] = {}


def register(function: Callable[..., Any], signature: Any, inline: bool) -> Kernel:
    """Give the function a symbol. Those that one factory makes are told apart by the order of their making."""
    name = f"kernel.{function.__module__}.{function.__qualname__}"
    while name in KERNELS:
        name += "+"
    KERNELS[name] = Kernel(name, function, signature, inline)
    return KERNELS[name]


def kernel_of(function: Callable[..., Any]) -> Kernel:
    return next(kernel for kernel in KERNELS.values() if kernel.function is function)


def call(context: Any, builder: Any, callee: Kernel, arguments: Any) -> Any:
    """Emit a call. Its status is ignored, since kernels never raise."""
    if not isinstance(context.active_code_library, _Text):
        names = with_callees([callee.name], lambda name: KERNELS[name].code)
        context.add_linking_libs([KERNELS[name].library for name in names])
    result = callee.signature.return_type
    kinds = callee.signature.args
    declared = cgutils.get_or_insert_function(
        builder.module, context.call_conv.get_function_type(result, kinds), callee.name
    )
    return context.call_conv.call_function(builder, declared, result, kinds, arguments)[1]


def with_callees(names: Iterable[str], code_of: Callable[[str], list[str]]) -> list[str]:
    """These kernels and all that they reach, each once and after a caller."""
    found = list(names)
    for name in found:
        found += [
            new for new in re.findall(r'(?m)^declare i32 @"(kernel\.[^"]+)"', code_of(name)[0]) if new not in found
        ]
    return found


def parse(name: str, code: list[str]) -> Any:
    """A kernel's code as one module."""
    module, *helpers = map(binding.parse_assembly, code)
    for helper in helpers:
        module.link_in(helper)
    return keeping_only([name], module)


def keeping_only(names: Iterable[str], module: Any) -> Any:
    """Make all else in the module private."""
    for value in (*module.functions, *module.global_variables):
        if not value.is_declaration and value.name not in names:
            value.linkage = "internal"
    return module
