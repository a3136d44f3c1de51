import re
from pathlib import Path

from jostle import theory


def test_the_topics_leave_the_forms_for_computing_to_their_own_package():
    tactics = re.compile(r"d\.(kernel|lemma)\(|Divisor|theory\.computing")
    topics = Path(theory.__file__).parent.glob("*.py")
    assert [path.name for path in topics if tactics.search(path.read_text(encoding="utf-8"))] == []
