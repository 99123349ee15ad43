"""The debugger, from a script and at a terminal."""

import pexpect
import pytest
from conftest import COMMAND, TOP, cli, write

GCD = TOP / "examples/firmware/gcd.s"
MOD_LINE = 1 + next(i for i, line in enumerate(GCD.read_text().splitlines()) if " mod " in line)


def debug(script, program=GCD, **options):
    return cli("debug", program, "-x", write("script", script.replace(";", "\n")), **options)


@pytest.mark.parametrize("script, last", [
    ("break gcd;run;continue;c;print $a1", "462 (0x01ce)"),
    (f"b {MOD_LINE};r;p/u $pc - gcd", "3"),
    (f"b gcd.s:{MOD_LINE};c;c;p/u $v0", "1071"),
    ("b *2;c;delete 1;c;p/u *result", "21"),
    ("b main;run;p/u $cycles", "0"),
    ("step 4;next;p/u $v0", "1071"),
    ("s 4;s;p/u $pc - gcd", "0"),
    ("b done;s 4;n;p/u $pc - done", "0"),
    ("rwatch numbers + 1;c;p/u $a1", "462"),
    ("set $t0 = -2;p/d $t0", "-2"),
    ("set numbers = 5, 10;x/3u numbers", "    1:      5     10   1155"),
    ("b gcd;b done;delete 1 2;s 4;ni;info reg $v0", "1071 (0x042f)"),
    ("c;start;p/u *result", "0"),
    ("x/2i gcd;quit;nonsense", "      10 gcd+1                beq $5, $0, 3"),
    ("watch result;b gcd;delete;info break", "No breakpoints or watchpoints."),
    ("c;info registers", "pc 8, overflow 0, cycles 79")])
def test_a_script_ends_with_the_expected_line(script, last):
    assert debug(script).out.splitlines()[-1] == last


def test_a_watchpoint_shows_the_old_and_the_new_value():
    assert "Watchpoint 1: word 0 was 1071, is 21\n" in debug("watch result;c;c").out


def test_list_shows_the_source_and_goes_on():
    numbers = [int(line.split("|")[0]) for line in debug("list 10;list").out.splitlines()]
    assert numbers == list(range(5, 25))


def test_macros_have_names_lines_and_many_places():
    fast = TOP / "firmware/idea_fast.s"
    line = 1 + fast.read_text().splitlines().index("        addm    $left, $left, $right")
    output = debug(f"b {line};start block;set text = 3;c;p/u $left - $25 + ROUNDS;d;n;p/u $cycles",
                   fast).out
    assert "(40 places)" in output and "\n8\n" in output and output.endswith("\n20\n")
    write("lib.s", "nop\nnop\nhalt")
    assert debug("next;p/u $pc", write("top.s", '.include "lib.s"')).out.endswith("\n1\n")
    assert "Stopped: halt after 177 cycles" in debug("next", fast).out


@pytest.mark.parametrize("command, message", [
    ("frob", "no command"), ("b nowhere", "no label"), ("b 999", "no code"), ("x 16", "range"),
    ("p $40", "no register"), ("p/q 1", "format"), ("watch $1", "only data memory"),
    ("delete 3", "no breakpoint"), ("p (1", "expected ')'"), ("info", "expected"),
    ("b result", "label of data"), ("watch gcd", "label of code"),
    ("c;c", "has halted"), ("p *99", "outside"), ("list 999", "no source")])
def test_the_first_error_ends_a_script(command, message):
    result = debug(command + ";p 12345", status=1)
    assert message in result.err and "script:" in result.err and "12345" not in result.out


def test_ctrl_c_stops_the_program_and_not_the_debugger():
    with pexpect.spawn(str(COMMAND), ["debug", write("p.s", "again: inc $1, $1\nj again")]) as gdb:
        def answer(line, expected):
            gdb.expect_exact("(ideaasip) ")
            gdb.sendline(line)
            gdb.expect_exact(expected)

        answer("continue", "continue")
        # One that comes before the run has begun is dropped, so it is sent until it is seen.
        while gdb.expect(["Interrupted after", pexpect.TIMEOUT], timeout=0.3) != 0:
            gdb.sendintr()
        answer("start", "pc 0")
        answer("step", "pc 1")
        answer("", "pc 0")
        answer("nonsense", "no command")
        answer("quit", "quit")
        gdb.expect(pexpect.EOF)
    assert gdb.exitstatus == 0
