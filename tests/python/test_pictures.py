"""The page in a real browser, and the matplotlib figure."""

import html
import json
import re
import subprocess
import sys
from itertools import product
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
import pytest

import motzkin
from checkout import EXAMPLES, program
from sample_models import escaping, gates

NAME = "</style><img src=x onerror=alert(1)> $\\oops$ & co"
LABELS = [NAME, "$\\oops$", "WWW.MOMENTUM.COM", "東京都千代田区の倉庫と港湾施設一覧"]
CASES = ["named", "labels", "continuous", "orbits", "max-min", "program", "limit", "pure", "escaping", "infeasible"]
VIEWS = list(product(CASES, (360, 1200), ("light", "dark")))


def continuous_game():
    game = motzkin.Game()
    hider, seeker = game.maximizer.real("hider", upper=1), game.minimizer.real("seeker", lower=-1, upper=1)
    game.payoff = (hider - seeker) ** 2
    return game


@pytest.fixture(scope="module")
def results():
    named = gates()
    named.maximizer.name = NAME
    return {
        "named": named.solve(method="hierarchy"),
        "labels": motzkin.Game.from_matrix(
            np.eye(4)[:, :3] + np.eye(4)[::-1, :3], rows=LABELS, columns=LABELS[:3]
        ).solve(),
        "continuous": continuous_game().solve(method="hierarchy"),
        "orbits": motzkin.solve_blotto(24, 12, 9, binary=True, classic=True),
        "max-min": motzkin.load(EXAMPLES / "cp-maxmin.json").solve(),
        "program": motzkin.load(EXAMPLES / "cop-cp.json").solve(),
        "limit": gates().solve(time_limit=0),
        "pure": motzkin.load(EXAMPLES / "suppliers.json").solve(),
        "escaping": escaping().solve(),
        "infeasible": escaping("u == 2").solve(),
    }


@pytest.fixture(scope="module")
def rendered(results, tmp_path_factory):
    """One start of the browser shows every view. A frame takes its colour scheme from its element."""
    folder = tmp_path_factory.mktemp("browser")
    frames = [
        f'<iframe style="width: {width}px; color-scheme: {scheme}" srcdoc="{html.escape(results[case].to_html(NAME))}">'
        "</iframe>"
        for case, width, scheme in VIEWS
    ]
    script = Path(__file__).with_name("measure_pages.js").read_text()
    (folder / "frames.html").write_text(f'<meta charset="utf-8"><script>{script}</script>{"".join(frames)}')
    offline = ["--disable-background-networking", "--no-proxy-server", "--host-resolver-rules=MAP * ~NOTFOUND"]
    browser = ["chromium", "--headless", "--no-sandbox", "--disable-gpu", f"--user-data-dir={folder}", *offline]
    page = subprocess.check_output([*browser, "--dump-dom", (folder / "frames.html").as_uri()], text=True, timeout=300)
    return dict(zip(VIEWS, json.loads(html.unescape(re.search("<body>(.*)</body>", page, re.DOTALL)[1])), strict=True))


@pytest.mark.parametrize(("case", "width", "scheme"), VIEWS)
def test_the_page_is_legible_and_loads_nothing(rendered, case, width, scheme):
    page = rendered[case, width, scheme]
    assert page["overflow"] == 0 and page["clipped"] == []
    assert page["contrast"] >= 4.5 and (page["background"] < 0.1) == (scheme == "dark")
    assert not {"script", "img", "link", "iframe", "a"} & set(page["tags"])
    assert not [name for name in page["attributes"] if name in ("src", "href") or name.startswith("on")]
    assert page["headings"][0].startswith(NAME)


@pytest.mark.parametrize(
    ("case", "headings"),
    [
        ("named", [f"Maximizer {NAME}", "3 points", "Marginals", "Proved bounds", "Spectra behind the ranks"]),
        ("continuous", ["Distribution of hider", "Relaxations"]),
        ("orbits", ["1 orbit", "Marginals", "Column generation"]),
        ("max-min", ["The matrix", "Decomposition"]),
        ("program", ["Scalars"]),
        ("pure", ["Prices", "Branching"]),
        ("escaping", ["Mass at infinity"]),
    ],
)
def test_the_page_has_its_parts(rendered, case, headings):
    assert set(headings) <= set(rendered[case, 360, "light"]["headings"])


def test_the_program_a_notebook_and_a_file_get_one_view(tmp_path):
    program("solve", EXAMPLES / "game.json", "-o", tmp_path / "result.json", "--report", tmp_path / "program.html")
    result = motzkin.load_result(tmp_path / "result.json")
    result.report(tmp_path / "python.html")
    below_the_title = result._repr_html_().partition("</h1>")[2]
    assert "<svg" in below_the_title and "<body" not in result._repr_html_()
    for page in ("program.html", "python.html"):
        assert below_the_title in (tmp_path / page).read_text()


def test_marginals_spread_each_point_over_its_orbit(results):
    assert results["orbits"].maximizer.symmetries and results["orbits"].maximizer.mean == pytest.approx([0.5] * 24)


@pytest.mark.filterwarnings("ignore:Glyph")
@pytest.mark.parametrize("case", CASES)
def test_the_figure_draws(results, case, tmp_path):
    figure = results[case].plot()
    figure.savefig(tmp_path / "figure.png", dpi=30)
    assert figure.get_suptitle().startswith(results[case].status)
    if case == "named":
        side, axes = results[case].maximizer, figure.axes[0]
        assert NAME in axes.get_title()
        assert axes.images[0].get_array().tolist() == side.points[np.argsort(-side.weights)].tolist()
    plt.close(figure)


def test_without_matplotlib_the_error_names_the_extra(results, monkeypatch):
    monkeypatch.delitem(sys.modules, "motzkin.plotting", raising=False)
    monkeypatch.setitem(sys.modules, "matplotlib.pyplot", None)
    with pytest.raises(ModuleNotFoundError, match=r"motzkin\[plot\]"):
        results["limit"].plot()
