import gzip
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from sensors.errors import InputError
from sensors.text.decoding import decode
from sensors.text.files import read_bytes


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        *(
            ("Tőkesúly", code)
            for code in ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1250")
        ),
        ("Frischwasser für Küche, 20 °C, m³", "cp1252"),
        ("Балластный танк", "cp1251"),
        ("バラストタンク", "cp932"),
        ("평형수 탱크", "cp949"),
        ("左舷压载水舱", "gbk"),
        ("船底板内部空间结构隔离空舱", "gbk"),
    ],
)
def test_usual_encodings_give_the_same_text(name, encoding):
    assert decode(f'name = "{name}"\r\nlevel_m = 1\r'.encode(encoding), "f") == f'name = "{name}"\nlevel_m = 1\n'


def test_padding_after_power_loss_is_dropped():
    assert decode(b"a,b\n1,2\n" + bytes(500), "f") == "a,b\n1,2\n"


@pytest.mark.parametrize(
    ("data", "words"), [(b"%PDF-1.4", "PDF"), (b"\xd0\xcf\x11\xe0", "Excel"), (b"\1\2a" * 9, "text")]
)
def test_other_formats_are_named(data, words):
    with pytest.raises(InputError, match=words):
        decode(data, "f")


@given(st.binary(max_size=60))
def test_any_bytes_are_printable_text_or_refused(data):
    with suppress(InputError):
        assert b"\r" not in decode(data, "f").encode()


def test_gzip_is_known_by_its_contents_and_held_to_the_limit(tmp_path):
    (path := tmp_path / "table.csv").write_bytes(gzip.compress(bytes(5000)))
    assert read_bytes(path) == bytes(5000)
    with pytest.raises(InputError, match="limit"):
        read_bytes(path, 4999)
    path.write_bytes(path.read_bytes()[:-10])
    with pytest.raises(InputError, match="cut off"):
        read_bytes(path)


@pytest.mark.parametrize(("name", "words"), [("absent", "no such file"), (".", "a folder"), ("a\0b", "name of a file")])
def test_what_is_no_file_is_refused(tmp_path, name, words):
    with pytest.raises(InputError, match=words):
        read_bytes(tmp_path / name)
