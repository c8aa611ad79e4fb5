"""The checks of one section against typed demands, by each code."""

from soffit.codes.registry import CODES
from soffit.codes.results import CodeCheck
from soffit.design.document import check_document
from soffit.design.typed_check import TypedCheck
from soffit.design.typed_demands import TypedDemands
from soffit.model.design import Design
from soffit.model.member import Member
from soffit.model.section import Section


def aci440_check(section: Section, design: Design | None = None, member: Member | None = None) -> CodeCheck:
    """Check a section, and with a member the ends of its FRP, against ACI 440.2R-17."""
    return _check("aci440", section, design, member).result()


def fib90_check(section: Section, design: Design | None = None, member: Member | None = None) -> CodeCheck:
    """Check a section, and with a member the ends of its FRP, against fib Bulletin 90 and Eurocode 2."""
    return _check("fib90", section, design, member).result()


def aci440_summary(section: Section, design: Design | None = None, member: Member | None = None) -> CodeCheck:
    return _check("aci440", section, design, member).summary()


def fib90_summary(section: Section, design: Design | None = None, member: Member | None = None) -> CodeCheck:
    return _check("fib90", section, design, member).summary()


def _check(code: str, section: Section, design: Design | None, member: Member | None) -> TypedCheck:
    design = design or Design()
    check_document(section, design, member)
    return TypedCheck(TypedDemands(CODES[code], section, design, member), section.frp)
