def test_the_table_has_every_name_of_the_json(cli):
    words = "list", "--adversary", "stationary"
    listed = cli(*words, "--json").json
    first_column = {line.split()[0] for line in cli(*words).out.splitlines() if line}
    assert [adversary["name"] for adversary in listed["adversaries"]] == ["stationary"]
    assert {claim["id"] for claim in listed["claims"]} <= first_column
    assert {row["name"] for row in listed["scenarios"] + listed["policies"]} <= first_column
