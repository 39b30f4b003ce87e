"""The report with every kind of picture, in a browser too, and plots in every format."""

import html
import json
import os
import re
import shutil
import subprocess
import sys

import matplotlib
import pytest

from armswitch import engine
from properties.report.run_plot import plot_run
from tests.properties.report import conftest as quick_tier
from tests.properties.report.test_document import picture_texts, words
from tests.properties.report.test_run_plot import SWAP

# pytest offers a conftest's fixtures only within its own folder.
audit_of = quick_tier.audit_of
entry = quick_tier.entry
hostile = quick_tier.hostile
idle_case = quick_tier.idle_case
illustrated_audit = quick_tier.illustrated_audit
page = quick_tier.page
real_audit = quick_tier.real_audit
sweep = quick_tier.sweep

NAMES = "chromium", "chromium-browser", "google-chrome"
BROWSER = next(filter(None, map(shutil.which, NAMES)), None)
WIDTHS = 1280, 360
FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
]
MEASURE = """<pre></pre><script>onload = () => {
  document.querySelector("pre").textContent = JSON.stringify(Array.from(frames, frame => {
    const page = frame.document, heading = page.querySelector("h2");
    return {
      width: frame.innerWidth,
      overflow: page.documentElement.scrollWidth > page.documentElement.clientWidth,
      images: Array.from(page.images, image => image.naturalWidth > 0 && image.alt !== ""),
      heading: heading.textContent,
      on_first_screen: heading.getBoundingClientRect().bottom < frame.innerHeight / 2,
      broken_links: Array.from(page.links, link => decodeURIComponent(link.hash.slice(1)))
        .filter(id => !page.getElementById(id)),
      injected: "injected" in top,
    };
  }));
}</script>"""


@pytest.mark.skipif(not BROWSER, reason=f"no browser on PATH: tried {', '.join(NAMES)}")
def test_the_page_at_desktop_and_phone_widths(illustrated_audit, page, tmp_path):
    source = html.escape(page(illustrated_audit))
    frames = "".join(f'<iframe width={w} height=640 srcdoc="{source}"></iframe>' for w in WIDTHS)
    wrapper = tmp_path / "wrapper.html"
    wrapper.write_text(f'<!DOCTYPE html><meta charset="utf-8">{MEASURE}{frames}', "utf-8")
    command = [BROWSER, *FLAGS, f"--user-data-dir={tmp_path / 'profile'}"]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")  # Chromium does not start as root without it
    done = subprocess.run(
        [*command, "--dump-dom", wrapper.as_uri()], capture_output=True, check=True, timeout=120
    )
    measured = re.search(r"<pre>(.*?)</pre>", done.stdout.decode())[1]
    assert json.loads(html.unescape(measured)) == [
        {
            "width": width,
            "overflow": False,
            "images": [True] * 3,
            "heading": "Conclusion",
            "on_first_screen": True,
            "broken_links": [],
            "injected": False,
        }
        for width in WIDTHS
    ]


@pytest.mark.filterwarnings("error")
def test_the_page_is_self_contained_reproducible_and_inert(illustrated_audit, page, hostile):
    written = page(illustrated_audit)
    assert "<script" not in written
    assert hostile in words(written)
    addresses = re.findall(r'(?:src|href)="([^"]*)"', written)
    assert all(address.startswith(("data:", "#")) for address in addresses)
    deviation, _, exercised = picture_texts(written)
    assert "arm 1 is inactive" in deviation
    assert "crossing" in deviation
    assert hostile[:12] in exercised
    with matplotlib.rc_context({"lines.linewidth": 9, "text.usetex": True}):
        assert page(illustrated_audit) == written
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_the_command_writes_it_without_matplotlib_if_there_is_nothing_to_draw(tmp_path):
    program = (
        "import atexit, sys; from properties.cli import main;"
        "atexit.register(lambda: print('matplotlib' in sys.modules)); sys.exit(main())"
    )
    options = ["--profile", "quick", "--jobs", "1", "--claim", "step-radii", "--out", tmp_path]
    command = [sys.executable, "-c", program, "audit", *options]
    done = subprocess.run(command, capture_output=True, check=True)
    assert done.stdout.split()[-1] == b"False"
    assert "1 held" in words((tmp_path / "report.html").read_text("utf-8"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("suffix", "magic"), [("PNG", b"\x89PNG"), ("svg", b"<?xml"), ("pdf", b"%PDF")]
)
def test_each_format_is_reproducible_with_any_names(tmp_path, hostile, suffix, magic):
    paths = [tmp_path / f"{name}.{suffix}" for name in "ab"]
    for path in paths:
        plot_run(path, SWAP, engine.timeline(SWAP), hostile, ["_a", "$\\oops{$ 中文", hostile])
    assert paths[0].read_bytes().startswith(magic)
    assert paths[0].read_bytes() == paths[1].read_bytes()
    assert sorted(tmp_path.iterdir()) == paths
