"""Refusing x86 code that has an instruction with no encoding.

AVX-512 added the vector registers 16 to 31, but only to instructions that have its longer encoding. LLVM 22.1 has been
seen to give one to `vmovmskpd`, which has not. It then drops the register's top bit without a word, so the object file
reads another register and looks sound. Only the assembly shows the fault.
"""

import re

# The instructions on xmm and ymm registers that AVX-512 left out or renamed.
_ONLY_SHORT = """
    vmovmskp[sd] vpmovmskb vtestp[sd] vptest vblendv?p[sd] vpblend(?:vb|[dw]) vp?maskmov(?:p[sd]|dqu|[dq])
    vmovdq[au] vlddqu vpand vpandn vpor vpxor vround[ps][sd] vrcp[ps]s vrsqrt[ps]s vdpp[sd] vh(?:add|sub)p[sd]
    vaddsubp[sd] vph(?:add|sub)(?:[dw]|sw) vphminposuw vpsign[bwd] vmpsadbw
    vperm2[fi]128 v(?:extract|insert|broadcast)[fi]128
"""
_HIGH_REGISTER = r"%[xy]mm(?:1[6-9]|2\d|3[01])\b"
_UNENCODABLE = re.compile(rf"(?m)^\s*((?:{'|'.join(_ONLY_SHORT.split())})\s[^#\n]*{_HIGH_REGISTER}[^#\n]*)")


def require_encodable(assembly: str) -> None:
    """Raise RuntimeError if the assembly, in AT&T's syntax, has such an instruction."""
    if found := _UNENCODABLE.search(assembly):
        instruction = " ".join(found[1].split())
        raise RuntimeError(f"LLVM has miscompiled the kernels: `{instruction}` has no encoding with that register")
