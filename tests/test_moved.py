"""The import paths of earlier releases."""

import pickle
from importlib import import_module

import pytest

import ostov as ov
from ostov.moved import MOVED


@pytest.mark.parametrize("old", MOVED)
def test_an_old_path_gives_the_same_module(old):
    assert import_module(old) is import_module(MOVED[old])


def test_a_moved_package_takes_its_modules_with_it():
    assert import_module("ostov.solver.plates.axes").Cylindrical is ov.Cylindrical


def test_a_pickle_finds_a_class_by_its_old_path():
    assert pickle.loads(b"costov.loads.model\nModel\n.") is ov.Model
