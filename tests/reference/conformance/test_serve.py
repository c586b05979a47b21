"""`xos-auction serve`."""

import io
import json
import subprocess

from hypothesis import given
from hypothesis import strategies as st

from commands import SCRIPTS, command
from xos_auction.conformance import protocol
from xos_auction.conformance.protocol import answers, to_line
from xos_auction.conformance.published import vector_set

VECTOR = vector_set().vectors[0]
GOOD = to_line(VECTOR.request).encode()
INSTANCE = to_line(VECTOR.request["instance"]).encode()


def test_it_answers_each_line_before_the_next_is_sent():
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([SCRIPTS / "xos-auction", "serve"], bufsize=0, **pipes) as server:
        for _ in range(2):
            server.stdin.write(GOOD + b"\n")
            assert json.loads(server.stdout.readline()) == VECTOR.result
    assert server.returncode == 0


def test_a_bad_line_gets_an_error_and_the_next_is_served():
    bad = {
        b"": "empty",
        b"hello": "not valid JSON",
        b"\xff\xfe": "not UTF-8",
        b"[1]": "not a JSON object",
        b"[" * 10**6: "nested",
        GOOD[:-9]: "cut off",
        b'{"seed": 1}': "instance",
        b'{"instance": %s}' % INSTANCE: "either a seed or coins",
        GOOD[:-1] + b', "seed": 1}': "either a seed or coins",
        b'{"instance": %s, "seed": -1}' % INSTANCE: "seed",
        b'{"instance": %s, "seed": true}' % INSTANCE: "seed",
        b'{"instance": %s, "seed": 1.5}' % INSTANCE: "seed",
        b'{"instance": %s, "sead": 1}' % INSTANCE: "unknown key",
        GOOD.replace(b'"r": 1', b'"r": 99'): "r: 99",
        GOOD.replace(b'"b": 2', b'"b": 1e999999999'): "digits",
    }
    done = command("xos-auction", "serve", input=b"\n".join([*bad, GOOD]), text=False)
    *errors, last = map(json.loads, done.stdout.splitlines())
    for number, (error, words) in enumerate(zip(errors, bad.values(), strict=True), start=1):
        assert error["line"] == number
        assert words in error["error"]
    assert (last, done.returncode, done.stderr) == (VECTOR.result, 0, b"")


def test_a_line_past_the_limit_is_one_error(monkeypatch):
    monkeypatch.setattr(protocol, "MAX_FILE_BYTES", 1000)
    error, result = answers(io.BytesIO(b" " * 5000 + b"\n\xef\xbb\xbf" + GOOD + b"\r\n"))
    assert "more than 1,000 bytes" in error["error"]
    assert result == VECTOR.result


@given(st.integers(0, len(GOOD)), st.integers(0, 9), st.binary(max_size=9))
def test_any_damage_gets_one_answer_a_line(start, length, filling):
    text = GOOD[:start] + filling + GOOD[start + length :] + b"\n"
    assert len(list(answers(io.BytesIO(text)))) == text.count(b"\n")
