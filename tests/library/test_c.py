"""The library from a C program: this machine's, and under emulation those of the wheels in NCTDIST_TEST_WHEELS."""

import os
import platform
import re
import shutil
import subprocess
import sys
import zipfile
from itertools import product
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_array_equal
from reference import COLUMNS, INVERSES, SHAPES, forward_errors, inverse_errors, read, relative_error

import nctdist
from kernels.library.platforms import PLATFORMS
from nctdist._arrays.function import FUNCTIONS, compiled

CLIENT = Path(__file__).with_name("client.c")
PUBLIC = {name: arguments for name, (arguments, _) in FUNCTIONS.items() if not name.startswith("_")}
REFERENCE = {
    law: {name: np.concatenate([region[name] for region in regions]) for name in regions[0]}
    for law, regions in ((law, list(read(law).values())) for law in SHAPES)
}
ON_X86 = platform.machine() == "x86_64"

pytestmark = pytest.mark.skipif(sys.platform == "win32" or not shutil.which("cc"), reason="needs cc")


def through(command, name, *variant, chosen=None):
    """The C function as a Python one."""

    def function(*arguments):
        text = " ".join(map(str, np.column_stack(arguments).astype(float).ravel().view(np.uint64)))
        used, *bits = subprocess.check_output([*command, name, *variant], input=text, text=True).split()
        assert used == (chosen or variant[0])
        return np.array(bits, np.uint64).view(float)

    return function


def client_sources(folder):
    (folder / "functions.h").write_text("".join(f"FUNCTION({name}, {len(names)})\n" for name, names in PUBLIC.items()))
    return [f"-I{folder}", CLIENT]


def built(program, *sources):
    library = Path(nctdist.get_library())
    flags = ["-std=c99", "-pedantic", "-Wall", "-Werror", f"-I{nctdist.get_include()}", f"-Wl,-rpath,{library.parent}"]
    subprocess.run(["cc", *flags, *sources, library, "-o", program], check=True)
    return program


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    folder = tmp_path_factory.mktemp("c")
    return built(folder / "client", *client_sources(folder))


def test_the_example_in_the_manual(tmp_path):
    page, folder = (CLIENT.parents[2] / "docs/c.md").read_text("utf-8"), nctdist.get_include()
    (tmp_path / "example.c").write_text(page.split("```c\n")[1].split("```")[0])
    command = next(line for line in page.splitlines() if line.startswith("cc ")) + " && ./example"
    printed = subprocess.check_output(command, shell=True, cwd=tmp_path, env=os.environ | {"folder": folder}, text=True)
    assert printed.split() == ["2.755667", "9.633027", "4.347253e-05", "0.111254", "42.75"]


def test_c_gives_the_bits_of_python(client, variant, wild):
    x, df, nc = (column[:300] for column in wild.points())
    p, shape = wild.rng.random(300), wild.positive()[:300]
    for name, arguments in PUBLIC.items():
        columns = {"x": x, "nc": nc, "p": p, "q": p, "logp": -abs(x), "logq": -abs(x), "dfd": shape, "b": shape}
        if name.startswith(("ncf", "ncx2", "ncbeta")):
            columns |= {"x": abs(x) / (1 + abs(x)) if "beta" in name else abs(x), "nc": abs(nc)}
        points = np.array([columns.get(argument, df) for argument in arguments])
        points = points[:, :20] if name.endswith(("df_from_cdf", "dfn_from_cdf", "dfd_from_cdf")) else points
        assert_array_equal(through([client], name, variant)(*points), compiled(name)(*points), name)


def test_too_small_a_stack_stops_at_its_guard_page(tmp_path):
    program = built(tmp_path / "small_stack", "-pthread", CLIENT.with_name("small_stack.c"))
    found = [subprocess.check_output([program, str(size)], text=True).split() for size in range(16, 129, 8)]
    assert {changed for _, changed in found} == {"0"}
    assert found[0][0] != "returned"
    assert found[-1][0] == "returned"


@pytest.mark.skipif(sys.platform != "linux" or not shutil.which("readelf"), reason="needs readelf")
def test_the_code_has_unwind_tables():
    listing = subprocess.check_output(["readelf", "-SW", "-wf", "-wN", nctdist.get_library()], text=True)
    size = int(re.search(r"\.text +PROGBITS +\w+ \w+ (\w+)", listing)[1], 16)
    covered = sum(int(end, 16) - int(start, 16) for start, end in re.findall(r"pc=(\w+)\.\.(\w+)", listing))
    assert covered > 0.99 * size  # the rest is padding


@pytest.mark.skipif(not ON_X86 or not shutil.which("qemu-x86_64"), reason="needs qemu-user")
@pytest.mark.parametrize("cpu", ["qemu64", "SandyBridge", "Haswell,-fma", "Haswell,-bmi2", "Haswell,-xsave"])
def test_a_lesser_cpu_gets_the_baseline(client, cpu):
    command = ["qemu-x86_64", "-cpu", cpu, client]
    points = np.array([REFERENCE["nct"][name][::50] for name in ("x", "df", "nc")])
    found = through(command, "cdf", chosen="baseline")(*points)
    assert relative_error(found, REFERENCE["nct"]["cdf"][::50]).max() <= 5e-15
    assert subprocess.run([*command, "cdf", "avx2"], input="", capture_output=True).returncode == 2


@pytest.mark.skipif("NCTDIST_TEST_WHEELS" not in os.environ, reason="needs the wheels of tools/make_wheels.py")
@pytest.mark.parametrize(
    ("name", "emulator", "variants"),
    [
        ("linux-x86_64", [], ["baseline", "avx2"]),
        ("linux-aarch64", ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"], ["baseline"]),
        ("windows-amd64", ["wine"], ["baseline", "avx2"]),
    ],
)
def test_wheels_on_the_reference_values(name, emulator, variants, tmp_path):
    target = PLATFORMS[name]
    (wheel,) = Path(os.environ["NCTDIST_TEST_WHEELS"]).glob(f"*{target.tag}.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path)
    folder = tmp_path / "nctdist/_native"
    flags = ["-target", target.zig, "-O1", f"-I{folder}", f"-Wl,-rpath,{folder}", "-o", folder / "client.exe"]
    subprocess.run(
        [sys.executable, "-m", "ziglang", "cc", *flags, *client_sources(tmp_path), folder / target.file], check=True
    )

    for variant, law, function in product(variants, SHAPES, COLUMNS + INVERSES):
        symbol = function if law == "nct" else f"{law}_{function}"
        errors = forward_errors if function in COLUMNS else inverse_errors
        found = errors(through([*emulator, folder / "client.exe"], symbol, variant), function, REFERENCE[law])
        assert found.max() <= 5e-15, (variant, symbol)
