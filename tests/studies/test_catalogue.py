import sys

import pytest

from chipcal import InputError
from chipcal.studies import catalogue

STUDY = "from chipcal.studies.catalogue import Study\nSTUDY = Study('Mine', '', 0, None)\n"


@pytest.fixture
def add(tmp_path, monkeypatch):
    """Return a function that puts a file in the catalogue, for one test."""
    monkeypatch.setattr(catalogue, "__path__", [*catalogue.__path__, str(tmp_path)])

    def write(name, text=""):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text)

    yield write
    for name in [name for name in sys.modules if name.startswith(f"{catalogue.__name__}.my_")]:
        del sys.modules[name]


def test_a_study_may_be_a_file_a_package_or_a_file_in_a_folder(add):
    add("my_file.py", STUDY)
    add("my_package/__init__.py", "from .inner import STUDY")
    add("my_package/inner.py", STUDY)
    add("my_paper/__init__.py")
    add("my_paper/first_table.py", STUDY)
    add("my_paper/vehicles.py")
    mine = {name for name, study in catalogue.all_studies().items() if study.title == "Mine"}
    assert mine == {"my-file", "my-package", "first-table"}


def test_two_studies_of_one_name_are_refused(add):
    add("my_paper/__init__.py")
    add("my_paper/fillet.py", STUDY)
    with pytest.raises(InputError, match="two files in the catalogue are named fillet"):
        catalogue.all_studies()
