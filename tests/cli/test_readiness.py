"""When `soffit serve` stops waiting for its stores."""

import pytest

from soffit_cli.remote import Server
from soffit_client import SoffitError


class Refusing(Server):
    def __init__(self, code):
        self.code = code

    def json(self, path):
        raise SoffitError(503, self.code, "Any wording.")


def test_an_unavailable_store_is_waited_for_until_the_file_store_is_overdue():
    assert not Refusing("store-unavailable").is_ready(lambda: False)
    with pytest.raises(SoffitError, match="Any wording"):
        Refusing("store-unavailable").is_ready(lambda: True)


@pytest.mark.parametrize(("code", "is_ready"), [("store-full", True), ("unreachable", False)])
def test_other_refusals_never_end_the_wait_with_an_error(code, is_ready):
    assert Refusing(code).is_ready(lambda: True) is is_ready
