from pathlib import Path

import pytest

from smalti.errors import SmaltiError

testing = pytest.importorskip("click.testing")


@pytest.fixture
def run(tmp_path, monkeypatch):
    from smalti.cli.palette import command

    monkeypatch.chdir(tmp_path)
    Path("in.gpl").write_text("GIMP Palette\n255 136 0 Orange\n1 2 3")
    return lambda line, stdin=None: testing.CliRunner().invoke(
        command, line, stdin, catch_exceptions=False
    )


def test_converts_and_prints(run):
    assert run("in.gpl -o out.ASE").exit_code == 0
    assert Path("out.ASE").read_bytes().startswith(b"ASEF")
    assert run("out.ASE -o -").stdout == "ff8800\n010203\n"
    assert "--orange: #ff8800;" in run("out.ASE -o - --format css").stdout


def test_format_overrides_the_extension(run):
    run("in.gpl -o out.pal --format riff")
    assert Path("out.pal").read_bytes().startswith(b"RIFF")


def test_classics_and_standard_input(run):
    assert run("1-bit -o -").stdout == "000000\nffffff\n"
    assert run("- -o -", "#f80, #123").stdout == "ff8800\n112233\n"
    assert "Lexaloffle" in run("--list").stdout


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("in.gpl -o in.gpl", "is an input"),
        ("in.gpl -o out.doc", "does not name a palette format"),
        ("no.gpl -o out.hex", "does not exist"),
    ],
)
def test_a_failure_writes_nothing(run, line, cause):
    with pytest.raises(SmaltiError, match=cause):
        run(line)
    assert [path.read_text()[-5:] for path in Path().iterdir()] == ["1 2 3"]
