"""Examples follow from the seed alone."""


def test_examples_do_not_depend_on_which_modules_are_imported(python, tmp_path):
    (tmp_path / "literals.py").write_text(f"NUMBERS = {list(range(1000, 90_000, 1001))}")
    code = (
        "from hypothesis import strategies as st;"
        "from adversaries.support.sampling import examples;"
        "draw = lambda: examples(st.integers(0, 10**5), 300, 0);"
        "before = draw(); import literals; print(before == draw())"
    )
    assert python(code, cwd=tmp_path) == "True\n"
