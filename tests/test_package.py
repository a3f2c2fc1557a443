"""The package as it is installed, and the order of its folders."""

import re
import shutil
import sys
import sysconfig
import zipfile

import pytest

from support import ROOT, TINY_FLAGS, run

FOLDERS = ["model", "hdl", "sim", "boards", "cli"]


def test_a_folder_imports_only_from_those_before_it():
    for place, folder in enumerate(FOLDERS):
        for file in (ROOT / folder).glob("*.py"):
            text = file.read_text()
            assert set(re.findall(r"from \.\.(\w+)", text)) <= set(FOLDERS[:place]), file
            assert folder != "model" or not re.search(r"(from|import) amaranth", text)


@pytest.mark.slow
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_installed_outside_the_checkout(source, tmp_path):
    copy, venv = tmp_path / "copy", tmp_path / "venv"
    shutil.copytree(
        ROOT, copy, ignore=shutil.ignore_patterns(".*", "build", "*.egg-info", "__pycache__")
    )
    if source == "wheel":
        run(sys.executable, "-m", "build", "--outdir", tmp_path, copy)
        (requirement,) = tmp_path.glob("*.whl")
        tops = {name.split("/")[0] for name in zipfile.ZipFile(requirement).namelist()}
        assert {top for top in tops if not top.endswith(".dist-info")} == {"rslist"}
    else:
        git = ["git", "-C", copy, "-c", "user.name=test", "-c", "user.email=test@example.invalid"]
        for arguments in ["init"], ["add", "."], ["commit", "--no-verify", "-m", "test"]:
            run(*git, *arguments)
        requirement = f"git+{copy.as_uri()}"
    run(sys.executable, "-m", "venv", "--without-pip", venv)
    python = venv / "bin" / "python"
    run(sys.executable, "-m", "pip", "--python", python, "install", "--no-deps", requirement)
    shutil.rmtree(copy)

    # Borrow the dependencies from here. A path in a .pth file brings no editable install with it.
    (packages,) = venv.glob("lib/*/site-packages")
    assert {path.name for path in packages.iterdir() if path.suffix != ".dist-info"} == {"rslist"}
    (packages / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    where = run(python, "-c", "import rslist.hdl; print(rslist.hdl.__file__)", cwd=tmp_path)
    assert where.startswith(str(packages))
    program, flags = venv / "bin" / "rslist", TINY_FLAGS.split()
    assert "3 symbols corrected" in run(
        program, "decode", *flags, input="0 0 0 0 1 2 3", cwd=tmp_path
    )
    assert "rslist_decoder.core" in run(program, "generate", *flags, "-o", "core", cwd=tmp_path)
