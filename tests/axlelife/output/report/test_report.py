import base64
import csv
import datetime
import io
import re
import subprocess
import sys
from html.parser import HTMLParser
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
import pyvista
from PIL import Image

import axlelife
from axlelife.common.figures import life
from axlelife.input.case.writer import to_toml
from axlelife.output.report import comparison, fits, pictures, render, scenes
from axlelife.output.report.style import plot_style, power_of_ten

HOSTILE = '=1+1 <script>alert(1)</script> $\\frac$ & "軸" ]]> {{ 7*7 }}'
HOSTILE_HUB = '=$x^$ <img src=x>&"ü"'
STANDING = {"fe.revolutions": 0}


class Page(HTMLParser):
    """The tags, addresses, tables and text of a page, as a parser of HTML sees them."""

    def __init__(self, html):
        super().__init__()
        self.tags, self.addresses, self.rows, self.texts = [], [], [], {}
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.addresses += [v for k, v in attributes if k in ("src", "href", "xlink:href")]
        if tag == "tr":
            self.rows.append([])

    def handle_data(self, data):
        if data.strip():
            self.texts.setdefault(self.tags[-1], []).append(data)
            if self.tags[-1] == "td":
                self.rows[-1].append(data)

    @property
    def chapters(self):
        return [title.split(". ", 1)[1] for title in self.texts["h2"]]

    @property
    def text(self):
        return " ".join(text for texts in self.texts.values() for text in texts)


def test_first_page_can_be_signed(written):
    document = {"author": "A. Uthor", "date": datetime.date(2026, 3, 1), "revision": 2}
    run = written("wagon-spectrum", {"document": document})
    first, results = Page(run.html.split("<nav>")[0]), run.results
    assert first.texts["dd"] == ["A. Uthor", "2026-03-01", "2"]
    assert first.texts["p"][0] == "PASSED"
    assert ["similarity (governs)", life(results.life.km), "151"] in first.rows
    assert "Calculated by A. Uthor" in first.text and "Checked by" in first.text


def test_first_page_gives_verdict_place_safety_and_warnings(freight):
    first, results = Page(freight.html.split("<nav>")[0]), freight.results
    assert first.texts["p"][0] == "PASSED"
    for value in (
        results.en.critical,
        f"{results.en.safety:.3f}",
        results.fatigue["braking"].place,
    ):
        assert value in first.text
    assert first.texts["li"] == list(results.warnings)
    assert "does not certify an axle" in first.text


def test_an_incomplete_verdict_is_never_green(written):
    html = written("freight", {"fe.enabled": False}).html
    assert '<p class="verdict incomplete">INCOMPLETE' in html


def test_the_load_inputs_are_listed(freight):
    rows = [row[:3] for row in Page(freight.html).rows]
    assert ["loads.journal_mass", "21,426", "kg"] in rows and [
        "brake.force",
        "82.772",
        "kN",
    ] in rows


def test_no_fe_stress_is_drawn_with_the_permissible_stress(freight):
    with plot_style():
        figure = comparison._curves(freight.analysis.wheelset, freight.results.fe.steps["motion"])
    labels = [" ".join(line.get_label() for line in axes.lines) for axes in figure.axes]
    assert [("FE" in each, "permissible" in each) for each in labels] == [
        (True, False),
        (False, True),
    ]


def test_chapters_are_those_of_the_case_and_end_with_the_record(freight):
    assert Page(freight.html).chapters == [
        "The wheelset",
        "Loads and moments",
        "EN 13103 sheet",
        "EN against FE",
        "Press fits",
        "Duty and surface",
        "Stress in the wheelset",
        "Life to a crack",
        "Input and versions",
        "Mesh and convergence",
        "Warnings and constants",
    ]


def test_page_needs_no_other_file(freight):
    page = Page(freight.html)
    assert not {"script", "link", "iframe"} & set(page.tags)
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    assert not re.search(r"url\((?!#)|@import", freight.html)


def test_every_warning_and_doubtful_constant_is_listed(freight):
    rows, results = Page(freight.html).rows, freight.results
    unsure = [c for c in results.constants if c.status in ("estimated", "unchecked")]
    assert results.warnings and unsure
    assert all([f"{n}", text] in rows for n, text in enumerate(results.warnings, start=1))
    listed = {(row[0], *row[-2:]) for row in rows if row}
    assert all((c.name, c.status, c.source) in listed for c in unsure)


def test_sheet_has_the_printed_stress_of_the_freight_paper(freight):
    """The paper's section S4: 157.9 MPa against 166.7 MPa."""
    row = next(row for row in Page(freight.html).rows if row[1:2] == ["S4"])
    assert (float(row[6]), float(row[8])) == pytest.approx((157.9, 166.7), rel=0.005)


def test_each_notch_is_enlarged(freight):
    drawn = Page(freight.html).texts["text"]
    assert all(notch.name in drawn for notch in freight.analysis.wheelset.notches)


def test_pictures_show_stress_and_life_in_colour(freight):
    found = re.findall(r'<img alt="([^"]*)" src="data:image/png;base64,([^"]*)"', freight.html)
    assert [caption.split(" in ")[0] for caption, _ in found] == [
        "Von Mises stress",
        "Factor of strength",
    ], freight.results.warnings
    for _, data in found:
        pixels = np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB"))
        assert (np.ptp(pixels, axis=2) > 60).mean() > 0.04


def test_the_edge_of_a_seat_sets_no_axis_or_scale(written):
    """The hub ends on the seat's cylinder, where a fine mesh gives a stress far above the rest."""
    overrides = {"fe.refine": 1, "fe.contact": "bonded", "output.report": False}
    run = written("freight", overrides | {"output.fields": False}).analysis
    step, wheelset = run.results.fe.steps["braking"], run.wheelset
    regular = max(notch.von_mises for notch in step.notches)
    assert max(step.outer.von_mises) > 1.5 * regular
    seats = {name: each.seats[0] for name, each in run.results.fe.steps.items()}
    with plot_style():
        assert comparison._curves(wheelset, step).axes[0].get_ylim()[1] < 1.2 * regular
        top = fits._seat(wheelset, wheelset.hubs[0], seats).axes[0].get_ylim()[1]
    assert run.results.fe.fits[0].mid_pressure < top < max(seats["braking"].greatest_pressure)
    limits = scenes.subjects(run, run.solution)["stress"].colouring.limits
    assert regular <= limits[1] < 1.2 * regular


def test_a_failed_verdict_leads_and_marks_its_rows(written):
    html = written("freight", {"fe.enabled": False, "loads.journal_mass": 30000}).html
    assert '<p class="verdict failed">FAILED: EN 13103' in html
    assert re.search(r'<tr class="failing">\s*<td[^>]*>\d+</td><td>S4<', html)
    assert Page(html).chapters[2:5] == ["EN 13103 sheet", "Press fits", "Input and versions"]


def test_both_ends_of_a_tolerance_meet_the_standard_ranges(written):
    """EN 13260 allows a pressed wheel 0.001 d to 0.0015 d + 0.06 mm: 0.2 to 0.36 mm here."""
    overrides = {"fe.enabled": False, "wheels.interference_range": [0.22, 0.38]}
    rows = Page(written("freight", overrides).html).rows
    assert ["left wheel", "least", "0.220"] in [row[:3] for row in rows]
    assert ["left wheel", "greatest", "0.380"] in [row[:3] for row in rows]
    assert any("OUTSIDE 0.200 to 0.360" in row for row in rows)


@pytest.mark.parametrize(
    ("case", "overrides", "chapter", "words"),
    [
        ("crack-table", {}, "Crack growth and inspection", "K, MPa·√m"),
        ("crack-table", {"crack.load_scale": 0.05}, "Crack growth and inspection", "arrests"),
        ("wagon-spectrum", {}, "Service life under the spectrum", "nominal amplitude, MPa"),
    ],
)
def test_cases_without_an_axle(written, case, overrides, chapter, words):
    run = written(case, overrides)
    page = Page(run.html)
    assert page.chapters == [
        "Duty and surface",
        chapter,
        "Input and versions",
        "Warnings and constants",
    ]
    assert words in page.text
    assert not list(run.folder.glob("*.pvd"))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("case", "overrides", "words"),
    [
        ("locomotive", {}, ["starting", "Safety by shaft stress-life", "The seat of gear"]),
        ("motor-bogie", {}, ["braking_right", "Life in ", "Damage matrix", "in the bore"]),
        ("residual-life", {}, ["All inspections in a life", "illustrative"]),
        ("freight", STANDING | {"fe.model": "3d"}, ["unknowns in all"]),
        ("freight", {"fe.contact": "bonded", "fatigue.load_scale": 8}, ["static failure"]),
        ("freight", STANDING | {"fatigue.criterion": "dang-van"}, ["dang-van"]),
        ("freight", STANDING | {"fatigue.enabled": False}, ["Stress in the wheelset"]),
        ("freight", {"fatigue.blocks": [{"kind": "curve", "distance": 9}]}, ["mixed"]),
    ],
)
def test_every_kind_of_case(written, case, overrides, words):
    text = Page(written(case, overrides).html).text
    assert [each for each in words if each not in text] == []
    assert not re.search(r"\b(nan|inf|None)\b", text)


def test_hostile_names_stay_text_in_every_file(written, tmp_path):
    case = to_toml(axlelife.load("freight"), folder=tmp_path)
    hub = f"name = '{HOSTILE_HUB}'\nkind = 'disc'\nseat = 'body'\ny = 0\nmass = 50\nradius = 250"
    sizes = "hub_diameter = 240\nhub_length = 120\ninterference = 0.2\nfriction = 0.1"
    (tmp_path / "case.toml").write_text(f"{case}\n[[hubs]]\n{hub}\n{sizes}\n", encoding="utf-8")
    run = written(tmp_path / "case.toml", {"title": HOSTILE, "fe.contact": "bonded"})
    page = Page(run.html)
    assert page.texts["h1"] == page.texts["title"] == [HOSTILE]
    assert "script" not in page.tags and "x" not in page.addresses
    assert HOSTILE_HUB in page.texts["text"]  # whole in a plot, so not set as mathematics
    for svg in re.findall(r"<svg.*?</svg>", run.html, flags=re.DOTALL):
        ElementTree.fromstring(svg)
    grid = pyvista.read(run.folder / "motion.vtu")
    assert grid.field_data[f"body: {HOSTILE_HUB}"] == [3]
    with (run.folder / "en_fits.csv").open(encoding="utf-8-sig") as file:
        assert f"'{HOSTILE_HUB}" in [row["name"] for row in csv.DictReader(file)]


def test_without_opengl_the_run_finishes_and_says_so(cli, tmp_path, no_opengl):
    settings = ["fe.refine=0.3", "fe.sectors=8", "fe.contact=bonded", "output.fields=false"]
    finished = cli("run", "freight", "-o", tmp_path, *(f"--set={each}" for each in settings))
    html, said = (tmp_path / "report.html").read_text(encoding="utf-8"), "has no 3D pictures"
    assert finished.status == 0 and said in finished.err
    assert said in html and "<img" not in html
    assert said in axlelife.load_results(tmp_path).warnings[-1]
    assert not list(tmp_path.rglob("*.vtu"))


def test_pictures_that_take_too_long_are_given_up(monkeypatch):
    monkeypatch.setattr(pictures, "PATIENCE", 0.001)
    colouring = render.Colouring(np.arange(4.0), (0, 3), "value")
    scene = render.Scene(np.eye(4, 3), np.array([[0, 1, 2, 3]]), {"square": colouring})
    with pictures.painter() as painter, pytest.raises(pictures.NoPicturesError, match="finish"):
        painter.draw(scene)()


@pytest.mark.slow
def test_an_unguarded_script_runs_once_and_gets_its_pictures(tmp_path):
    overrides = {"fe.refine": 0.3, "fe.sectors": 8, "fe.contact": "bonded"}
    (tmp_path / "script.py").write_text(
        "import axlelife, sys\nprint('started')\n"
        f"axlelife.run(axlelife.load('freight', overrides={overrides}), output='out')\n"
        "assert 'matplotlib.pyplot' not in sys.modules"
    )
    done = subprocess.run([sys.executable, "script.py"], cwd=tmp_path, capture_output=True)
    assert (done.returncode, done.stdout.split()) == (0, [b"started"]), done.stderr
    assert "<img" in (tmp_path / "out/report.html").read_text(encoding="utf-8")


def test_the_users_plot_settings_neither_apply_nor_change(written):
    with matplotlib.rc_context({"text.usetex": True}):
        assert "<text" in written("wagon-spectrum").html
        assert matplotlib.rcParams["text.usetex"] and matplotlib.rcParams["text.parse_math"]


@pytest.mark.parametrize(
    ("value", "text"), [(0, "0"), (500, "500"), (1e7, "10⁷"), (2.5e-10, "2.5·10⁻¹⁰")]
)
def test_powers_of_ten(value, text):
    assert power_of_ten(value) == text
