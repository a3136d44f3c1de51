import json

import pytest


@pytest.fixture
def validate(cli, tmp_path):
    """Run the command on columns, and give its run, with the JSON as ``record`` and ``notes``."""

    def run(columns, *flags, as_json=True):
        rows = [columns, *zip(*columns.values(), strict=True)]
        path = tmp_path / "table.csv"
        path.write_text("".join(",".join(map(str, row)) + "\n" for row in rows), encoding="utf-8")
        done = cli("validate", path, *flags, *["--json"] * as_json)
        printed = json.loads(done.out) if as_json and done.out else {}
        done.record, done.notes = printed.get("results"), " ".join(printed.get("notes", ()))
        return done

    return run
