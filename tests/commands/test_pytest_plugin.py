"""The claims under pytest, from a folder that is not the checkout."""

FALSE_CLAIM = '''
from properties.inequality import at_most
from properties.methods.pathwise import pathwise

@pathwise("step-never-restarts", "nowhere")
def never_restarts(run):
    """There is one episode."""
    return at_most(run.episodes, 1)
'''


def test_a_failure_is_explained_and_the_summary_is_right_under_xdist(pytester):
    pytester.makepyfile(false_claim=FALSE_CLAIM)
    pytester.makeconftest(
        "def pytest_addoption(parser): parser.addoption('--seed', default='ours')"
    )
    claims = "--claim=false_claim.py", "--claim=lemma-4.3"
    words = "--pyargs", "properties", "-n2", "-v", "--adversary=stationary", "--adversary=rotating"
    result = pytester.runpytest_subprocess(*words, *claims, "--armswitch-seed=3")
    result.assert_outcomes(passed=3, failed=1)
    result.stdout.fnmatch_lines_random(
        [
            "*PASSED*test_claim[[]lemma-4.3[]]*",
            "*FAILED*test_claim[[]step-never-restarts[]]*",
            "*Counterexample: N=*means (1, *",
            "*Replay: armswitch replay *step-never-restarts.json --claim *false_claim.py",
            "lemma-4.3 * held * of * exercised",
            "step-never-restarts * refuted * of *violations; EXPECTED held",
            "stationary * of 11 runs eliminate, 0 restart",
        ]
    )


def test_a_vacuous_claim_and_an_idle_family_fail(pytester):
    pytester.makepyfile(
        idle="""
        from adversaries import adversary
        from armswitch import Environment

        @adversary()
        def idle(draw, size):
            return Environment.segments([0.5, 0.5], size.horizon)
        """
    )
    result = pytester.runpytest_subprocess(
        "--pyargs", "properties", "--adversary=idle.py", "--claim=lemma-4.3"
    )
    result.assert_outcomes(failed=2)
    result.stdout.fnmatch_lines(["*vacuous, expected held*", "*idle.py) exercises nothing*"])


def test_an_unknown_name_is_an_error_without_a_traceback(pytester):
    result = pytester.runpytest_subprocess("--pyargs", "properties", "--adversary=nobody")
    assert result.ret != 0
    result.stdout.fnmatch_lines(["armswitch: unknown adversary 'nobody'*"])
    result.stdout.no_fnmatch_line("*selection.py*")


def test_another_project_keeps_its_modules_and_options(pytester):
    pytester.makepyfile(
        properties="COLOUR = 'red'",
        adversaries="raise SystemExit('imported')",
        **{
            "nested/conftest": """
            def pytest_addoption(parser):
                parser.addoption("--seed", default="theirs")
                parser.addoption("--profile", action="store_true")
            """,
            "nested/test_theirs": """
            import sys
            from hypothesis import given, strategies as st

            @given(st.none())
            def test_nothing_of_ours_is_imported(nothing):
                assert not {"properties", "armswitch", "numba"} & set(sys.modules)

            def test_theirs(pytestconfig):
                import properties
                assert (properties.COLOUR, pytestconfig.getoption("seed")) == ("red", "theirs")
            """,
        },
    )
    pytester.runpytest_subprocess().assert_outcomes(passed=2)
    pytester.runpytest_subprocess("nested", "--profile").assert_outcomes(passed=2)
    unknown = pytester.runpytest_subprocess("nested", "--claim=lemma-4.3")
    unknown.stderr.fnmatch_lines(["*unrecognized arguments: --claim*"])
