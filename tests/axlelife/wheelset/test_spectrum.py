import math

import numpy as np
import pytest
from pytest import approx

from axlelife.common.errors import InputError
from axlelife.input.schema.table_file import TableFile
from axlelife.wheelset.duty.gauge import read_gauge
from axlelife.wheelset.duty.spectrum import Spectrum, read_spectrum


@pytest.fixture
def table(tmp_path):
    def write(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return TableFile(file=tmp_path / "t.csv", **options)

    return write


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("amplitude,cycles\n1.5,10\n9,0\n1,30\n", "amplitude"),
        ("Cycles;Load factor\n10;1,5\n30;1\n", "factor"),
        ("amplitude [kPa],cycles\n1500,10\n1000,30\n", "amplitude"),
    ],
)
def test_the_header_says_what_the_levels_are(table, text, kind):
    spectrum = read_spectrum(table(text))
    assert spectrum.kind == kind
    assert (list(spectrum.levels), list(spectrum.cycles)) == (approx([1.5, 1]), [10, 30])


def test_columns_can_be_picked(table):
    assert read_spectrum(table("a,b\n2,5\n", column="factor=a,cycles=b")).kind == "factor"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("amplitude,cycles\n90,5\n80,-1\n", "row 3: cycles is -1"),
        ("factor,cycles\n-2,5\n", "row 2: factor is -2"),
        ("amplitude,cycles\n90,0\n", "empty"),
        ("amplitude,cycles\n", "no rows"),
        ("range,cycles\n90,5\n", "no column amplitude"),
    ],
)
def test_a_bad_spectrum_is_refused(table, text, words):
    with pytest.raises(InputError, match=words):
        read_spectrum(table(text))


def test_a_signal_is_counted_as_a_repeated_block(table):
    """ASTM E1049's example, repeated, has the ranges 3, 4, 7 and 9."""
    spectrum = read_gauge(table("stress\n-2\n1\n-3\n5\n-1\n3\n-4\n4\n-2\n"), None).spectrum
    assert sorted(2 * spectrum.levels) == [3, 4, 7, 9]


def test_a_strain_signal_needs_a_modulus(table):
    file = table("gauge [µm/m]\n500\n-500\n")
    assert read_gauge(file, 206_000).spectrum.levels == approx([103])
    with pytest.raises(InputError, match="material"):
        read_gauge(file, None)
    with pytest.raises(InputError, match="empty"):
        read_gauge(table("stress\n5\n5\n5\n"), None)


def test_noise_adds_cycles_but_no_distance(table):
    angle = np.arange(20_000) * math.tau / 200
    noisy = 80 * np.sin(angle) + np.random.default_rng(1).normal(0, 2, angle.size)
    gauge = read_gauge(table("stress\n" + "\n".join(f"{value:.4f}" for value in noisy)), None)
    assert gauge.spectrum.total > 2000
    assert gauge.revolutions == 100


def test_binning_keeps_every_cycle_and_makes_none_smaller():
    levels = np.random.default_rng(2).uniform(0, 150, 5000)
    spectrum = Spectrum("made", "amplitude", levels, np.ones(5000))
    binned = spectrum.binned(16)
    raised = binned.levels[spectrum.classes(16)] - levels
    assert (len(binned.levels), binned.total) == (16, 5000)
    assert 0 <= raised.min() <= raised.max() <= 150 / 16


def test_levels_without_headings_must_have_the_size_of_their_kind(table):
    assert read_spectrum(table("150 10\n100 30\n")).kind == "amplitude"
    assert read_spectrum(table("120 10\n80 30\n"), kind="factor", scale=0.01).highest == 120
    with pytest.raises(InputError, match="head their column 'factor'"):
        read_spectrum(table("1.5 10\n1 30\n"))


@pytest.mark.parametrize(
    ("text", "column"),
    [
        ("amplitude [MPa],cycles\n70,800\n60,2400\n120,9\n85,200\n", "amplitude"),
        ("range,count\n70,800\n60,2400\n120,9\n85,200\n", "count"),
        ("Sa,Anzahl\n60,2400\n70,800\n85,200\n", "Sa"),
        ("Sa,Anzahl\n60,24\n70,800\n85,900\n90,200\n99,3\n", "Anzahl"),
        ("10,2400\n20,800\n30,200\n40,3\n", None),
    ],
)
def test_a_histogram_is_no_signal(table, text, column):
    with pytest.raises(InputError, match="histogram"):
        read_gauge(table(text, column=column), None)
