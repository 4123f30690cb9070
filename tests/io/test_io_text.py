import pytest

from ostov.errors import FileError
from ostov.io.files.atomic import atomic_path, refuse_overwrite, write_text
from ostov.io.files.text import decode, read_text

RUSSIAN = 'title = "Колонна К-1, цех №3"\nweight = "73 тс"\nheight = "2,6 м"\n'


@pytest.mark.parametrize(
    "codec", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1251", "cp866"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_russian_text_survives_every_usual_encoding(codec, line_end):
    assert decode(RUSSIAN.replace("\n", line_end).encode(codec), "job") == RUSSIAN


@pytest.mark.parametrize("text", ['title = "Behälter Süd"', 'q = "35 kgf/m²"', 'angle = "30°"'])
def test_western_text_is_not_taken_for_cyrillic(text):
    assert decode(text.encode("cp1252"), "job") == text


def test_a_lone_cyrillic_unit_is_windows_1251():
    assert decode('height = "2,6 м"'.encode("cp1251"), "job") == 'height = "2,6 м"'


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\1\0", "not a text file"),
        (RUSSIAN.encode() + "# м".encode("cp1251"), "line 4: the file mixes"),
        (RUSSIAN.encode("utf-16")[:-1], "not valid utf-16"),
        (b"a\n\x98\xb3\xc4\xbf\xda", "line 2: the encoding is not"),
    ],
)
def test_undecodable_bytes_are_refused_with_the_cause(data, cause):
    with pytest.raises(FileError, match=cause):
        decode(data, "job")


def test_missing_and_oversized_files_are_refused(tmp_path):
    with pytest.raises(FileError, match="no file"):
        read_text(tmp_path / "absent")
    with pytest.raises(FileError, match="is a folder"):
        read_text(tmp_path)
    with pytest.raises(FileError, match="larger than the limit"):
        read_text(write_text(tmp_path / "big", "x" * 11), limit=10)


def test_a_failed_write_keeps_the_old_file_and_leaves_nothing(tmp_path):
    target = write_text(tmp_path / "new" / "a.txt", "old")
    with pytest.raises(ZeroDivisionError), atomic_path(target) as temporary:
        temporary.write_text("half")
        raise ZeroDivisionError
    assert [(file.name, file.read_text()) for file in target.parent.iterdir()] == [("a.txt", "old")]


def test_an_input_is_not_overwritten_under_another_name(tmp_path):
    source = write_text(tmp_path / "data" / "a.csv", "input")
    with pytest.raises(FileError, match="is an input"):
        refuse_overwrite([tmp_path / "data" / ".." / "data" / "a.csv"], [source])


def test_a_file_in_place_of_the_folder_is_named(tmp_path):
    with pytest.raises(FileError, match="a file stands where its folder should be"):
        write_text(write_text(tmp_path / "out", "") / "a.txt", "text")
