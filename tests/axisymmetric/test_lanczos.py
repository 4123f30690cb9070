import numpy as np
import pytest
from pytest import approx

from ostov.linalg.lanczos import TOLERANCE, Lanczos

SPECTRA = {
    "falling": 1 / np.arange(1, 121) ** 2,
    "clustered": np.append(1 - 1e-6 * np.arange(40) ** 2, 0.5 / np.arange(1, 81)),
    "steep": 1e-9 * 0.1 ** np.arange(120),
    "of rank 3": np.append([3.0, 2.0, 1.0], np.zeros(117)),
    "tiny": np.array([2.0, 1.0]),
}


def search(spectrum, turned=True):
    size = len(spectrum)
    basis = np.linalg.qr(np.random.default_rng(1).standard_normal((size, size))).Q if turned else np.eye(size)
    matrix = basis * spectrum @ basis.T
    return matrix, Lanczos(lambda vector: matrix @ vector, size)


@pytest.mark.parametrize("turned", [True, False])
@pytest.mark.parametrize("name", SPECTRA)
def test_it_finds_a_known_spectrum_and_goes_on_for_more(name, turned):
    spectrum = SPECTRA[name]
    matrix, lanczos = search(spectrum, turned)
    for count in (1, 4, 8):
        values, vectors = lanczos.largest(count)
        assert values == approx(spectrum[spectrum > 0][:count], rel=1e-8, abs=0)
        assert vectors @ vectors.T == approx(np.eye(len(values)), abs=1e-12)
        assert vectors @ matrix == approx(values[:, None] * vectors, abs=TOLERANCE * spectrum[0])


@pytest.mark.parametrize("turned", [True, False])
@pytest.mark.parametrize(
    "spectrum", [np.repeat(SPECTRA["falling"][:30], 4), np.ones(12), np.repeat([1.0, 0.0], [5, 90])]
)
def test_it_finds_every_copy_of_a_repeated_value(spectrum, turned):
    values, vectors = search(spectrum, turned)[1].largest_with_repeats(9)
    assert values == approx(spectrum[spectrum > 0][:9])
    assert vectors @ vectors.T == approx(np.eye(len(values)), abs=1e-12)


def test_nothing_is_found_in_a_matrix_of_zeros():
    assert search(np.zeros(20))[1].largest_with_repeats(3)[0].size == 0
