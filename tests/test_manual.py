"""The manual's examples run, and its generated pages are current."""

import re
from pathlib import Path

import pytest

import properties
from properties.report.pages import PAGES

ROOT = Path(__file__).parents[1]


def example(page, name, index=0):
    path = Path(name)
    path.parent.mkdir(exist_ok=True)
    blocks = re.findall(r"```python\n(.*?)```", (ROOT / "docs" / page).read_text(), re.S)
    path.write_text(blocks[index])
    return path


def test_the_adversary_of_the_readme_refutes_its_claim(cli):
    adversary = example("../README.md", "late_rise.py")
    claim = example("../README.md", "my_claim.py", index=1)
    chosen = "--adversary", adversary, "--claim", claim
    said = cli("audit", "--profile", "quick", *chosen, "--jobs", 1, "--json")
    assert [claim["verdict"] for claim in said.json["claims"]] == ["refuted"]


def test_the_example_adversary_meets_the_claims(cli):
    path = example("adding-an-adversary.md", "staircase.py")
    claims = "--claim", "optimal-arm-survives", "--claim", "lemma-4.2-ii-repaired"
    said = cli("audit", "--profile", "quick", "--adversary", path, *claims, "--jobs", 1, "--json")
    assert said.status == 0
    assert [list(claim["by_adversary"]) for claim in said.json["claims"]] == [["staircase"]] * 2


def test_the_example_of_tightarmswitch_prints_what_it_says(python, tmp_path):
    code = example("tight.md", tmp_path / "online.py").read_text()
    assert code.endswith(f"# {python(code)}")


@pytest.mark.parametrize("name", PAGES)
def test_a_generated_page_is_current(name):
    assert (ROOT / "docs" / name).read_text() == PAGES[name](), "run `make pages`"


def test_every_link_leads_to_a_file():
    for page in [ROOT / "README.md", ROOT / "tests/README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([\w./-]+\.md)", page.read_text()):
            assert (page.parent / target).is_file(), (page, target)


def test_the_manual_describes_the_whole_api(pytestconfig):
    described = set(re.findall(r"\w+", (pytestconfig.rootpath / "docs/api.md").read_text()))
    members = [name for name in vars(properties.Run) if not name.startswith("_")]
    assert all(getattr(properties, name) is not None for name in properties.__all__)
    assert not {*properties.__all__, *members} - described
