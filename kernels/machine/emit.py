"""From the kernels' LLVM code to the object file of one variant. Nothing here depends on the CPU that runs it."""

import re

from llvmlite import binding

from .encodable import require_encodable
from .translate import keeping_only, parse, with_callees
from .width import with_lanes, with_masks

# A C function around one in Numba's convention, whose first two arguments take a result and an exception.
_WRAPPER = """
declare i32 @"{kernel}"(ptr, ptr, i64, ptr, i64)
define hidden void @"{symbol}"(i64 %kind, ptr %data, i64 %size)
{{
  %result = alloca ptr
  %exception = alloca ptr
  call i32 @"{kernel}"(ptr %result, ptr %exception, i64 %kind, ptr %data, i64 %size)
  ret void
}}
"""
_FMA = """
declare i32 @"{kernel}"(ptr, ptr, {vector}, {vector}, {vector})
define {vector} @"software.fma"({vector} %a, {vector} %b, {vector} %c) alwaysinline
{{
  %result = alloca {vector}
  %exception = alloca ptr
  call i32 @"{kernel}"(ptr %result, ptr %exception, {vector} %a, {vector} %b, {vector} %c)
  %sum = load {vector}, ptr %result
  ret {vector} %sum
}}
"""
# The library links to nothing, so LLVM must not turn a loop into a call of memcpy. Profilers, debuggers and Windows'
# ABI need the unwind tables.
_ATTRIBUTES = '"no-builtins" uwtable'
_STACK_PROBES = '"probe-stack"="inline-asm"'  # or a large frame steps over the guard page; Windows has its own
_WITHOUT_FMA = "x86-64"
_WITH_MASK_REGISTERS = "x86-64-v4"
_WASM_FEATURES = "+simd128"  # and not "relaxed" SIMD, whose multiply-add is fused on some CPUs and not on others


def object_code(
    code: dict[str, list[str]], triple: str, cpu: str, lanes: int, entries: dict[str, str], unfused: str
) -> bytes:
    """`entries` has the name of a kernel in `code` for each C symbol. They share one copy of what they call.

    The kernel `unfused` stands in for a fused multiply-add that the CPU lacks.
    """
    binding.initialize_all_targets()
    binding.initialize_all_asmprinters()
    is_wasm = triple.startswith("wasm")
    machine = binding.Target.from_triple(triple).create_target_machine(
        cpu, _WASM_FEATURES if is_wasm else "", opt=3, reloc="pic", codemodel="small"
    )
    target = f'target triple = "{triple}"\ntarget datalayout = "{machine.target_data}"\n'
    attributes = _ATTRIBUTES if "windows" in triple else f"{_ATTRIBUTES} {_STACK_PROBES}"

    def retargeted(text: str) -> str:
        text = re.sub(r"(?m)^(define .*)\n\{$", rf"\1 {attributes} {{", with_lanes(text, lanes))
        text = with_masks(text, in_registers=cpu == _WITH_MASK_REGISTERS)
        if is_wasm or cpu == _WITHOUT_FMA:
            text = re.sub(r"llvm\.fma\.v\d+f64", "software.fma", text)
        return target + re.sub(r"(?m)^target .*", "", text)

    wrappers = [_WRAPPER.format(symbol=symbol, kernel=kernel) for symbol, kernel in entries.items()]
    wrappers.append(_FMA.format(kernel=unfused, vector=f"<{lanes} x double>"))
    module = binding.parse_assembly(retargeted("".join(wrappers)))
    for name in with_callees([*entries.values(), unfused], code.__getitem__):
        module.link_in(parse(name, [retargeted(text) for text in code[name]]))
    keeping_only(entries, module).verify()

    options = binding.create_pipeline_tuning_options(speed_level=3)
    options.loop_vectorization = options.slp_vectorization = False  # the vectors are explicit
    passes = binding.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)
    if cpu == _WITH_MASK_REGISTERS:  # of a copy, since emitting code changes a module
        require_encodable(machine.emit_assembly(module.clone()))
    return bytes(machine.emit_object(module))
