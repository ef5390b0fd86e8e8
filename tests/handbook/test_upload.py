"""The expected loads are those written into the files."""

from datetime import UTC, datetime

from frcc import lab
from frcc.handbook import Upload


def content(peak):
    return f"CMOD [mm],Load [kN]\n0,0\n0.03,{peak}\n0.5,8\n4,7\n".encode()


def peak(_, record):
    return lab.curve(record).y.max()


def chosen(*files):
    upload = Upload()
    fixed = {"type": "text/csv", "last_modified": datetime.now(UTC)}
    upload._button.value = [
        {"name": name, "content": memoryview(data), "size": len(data), **fixed}
        for name, data in files
    ]
    return upload


def test_the_site_gets_a_sentence_and_jupyter_the_button():
    bundle = Upload()._repr_mimebundle_()
    assert "application/vnd.jupyter.widget-view+json" in bundle
    assert "FileUpload" not in bundle["text/html"] + bundle["text/plain"]


def test_synthetic_files_are_used_only_without_others_and_are_announced(capsys, tmp_path):
    options = {"synthetic": lambda: [content(15)]}
    assert Upload().each_specimen(peak, **options) == ({"synthetic 1": 15_000}, [])
    assert "SYNTHETIC" in capsys.readouterr().out
    results, (error,) = Upload().each_specimen(peak, paths=tmp_path / "missing.csv", **options)
    assert not results
    assert capsys.readouterr().out == f"NOT USED: {error}\n"


def test_a_bad_file_or_a_repeated_name_loses_no_other_specimen(tmp_path):
    path = tmp_path / "c.csv"
    path.write_bytes(content(13))
    upload = chosen(
        ("a.csv", content(11)),
        ("empty.csv", b""),
        ("no gauge.csv", content(9).replace(b"CMOD [mm]", b"Time [s]")),
        ("a.csv", content(12)),
    )
    results, errors = upload.each_specimen(peak, paths=[path])
    assert results == {"a.csv": 11_000, "a.csv (again)": 12_000, str(path): 13_000}
    assert [error.split(":")[0] for error in errors] == ["empty.csv", "no gauge.csv"]
