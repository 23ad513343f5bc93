"""Whatever goes wrong in a subcommand, the user sees one line."""

import errno

import pytest

from smalti.cli import SUBCOMMANDS, main
from smalti.errors import SmaltiError


def run(capsys, *arguments):
    with pytest.raises(SystemExit) as ended:
        main(arguments)
    return ended.value.code, *capsys.readouterr()


@pytest.mark.parametrize(
    ("error", "status", "words"),
    [
        (SmaltiError("Bad\nname."), 1, "Bad name."),
        (PermissionError(errno.EACCES, "Permission denied", "a.png"), 1, "a.png: Permission"),
        (MemoryError(), 1, "Out of memory"),
        (KeyboardInterrupt(), 130, "Stopped"),
        (KeyError("x"), 1, "Internal error, KeyError"),
    ],
)
def test_a_failure_is_one_line(monkeypatch, capsys, error, status, words):
    def fail():
        raise error

    monkeypatch.delenv("SMALTI_DEBUG", raising=False)
    monkeypatch.setattr("smalti.cli.serve.assemble", fail)
    code, out, err = run(capsys, "serve")
    assert (code, out, err.count("\n")) == (status, "", 1)
    assert words in err


@pytest.mark.parametrize("arguments", [["nope"], ["--nope"], ["serve", "--port", "x"]])
def test_wrong_usage_points_to_the_help(capsys, arguments):
    code, _, err = run(capsys, *arguments)
    assert (code, err.count("\n")) == (2, 1)
    assert "--help" in err


def test_the_help_lists_every_subcommand(capsys):
    code, out, _ = run(capsys)
    assert code == 0
    assert all(f"  {name} " in out for name in SUBCOMMANDS)
