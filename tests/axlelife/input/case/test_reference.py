from axlelife.input.case.root import Case
from validation.case_reference import pages, sections


def test_every_key_has_a_description():
    undescribed = [
        f"{title} {name}"
        for title, _, table in sections(Case)
        for name, field in table.model_fields.items()
        if not field.description
    ]
    assert undescribed == []


def test_the_pages_are_current():
    for page, text in pages().items():
        assert page.read_text(encoding="utf-8") == text, "run python -m validation.case_reference"
