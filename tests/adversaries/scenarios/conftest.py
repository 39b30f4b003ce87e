import pytest

from adversaries.scenarios import load_scenario


@pytest.fixture(scope="module")
def load(tmp_path_factory):
    """Load text or bytes as a user's file."""
    folder = tmp_path_factory.mktemp("scenarios")

    def load(content, name="means.csv"):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return load_scenario(str(path))

    return load
