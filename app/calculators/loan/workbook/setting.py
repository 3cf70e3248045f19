"""The formulas that settle the agreement, and that set the payment again after a change."""

from ....finance.loan.plan import Rounding, Unknown
from .layout import AGREED, FIRST_RATE, UNCHANGED, Layout

_SHEET = "Payments!"


def agreed_part(layout: Layout) -> str:
    first = layout.loan.interest_only + 1
    return _set(layout, "Debt", FIRST_RATE, first) if first <= layout.length else "0"


def agreed_payment(layout: Layout) -> str:
    loan = layout.loan
    is_all_interest = loan.interest_only == layout.length
    paid = 1 if is_all_interest else loan.interest_only + 1
    if loan.is_level and not is_all_interest:
        return _set(layout, "Debt", FIRST_RATE, paid, _SHEET)
    interest = layout.cents(f"Debt*{layout.earns(FIRST_RATE, paid, _SHEET)}")
    return (
        f"Debt+{interest}" if paid == layout.length else interest if is_all_interest else f"Part+{interest}"
    )


def agreed_amount(layout: Layout) -> str:
    regular, final = _worth(layout, FIRST_RATE, layout.loan.interest_only + 1, _SHEET)
    debt = layout.cents(f"Payment*{regular}+Balloon*{final}" if layout.loan.balloon else f"Payment*{regular}")
    return f"{debt}-Fees" if layout.loan.fees_are_added else debt


def agreed_balloon(layout: Layout) -> str:
    return _SHEET + layout.cell(UNCHANGED, layout.length)


def payment_in_force(layout: Layout, balance: str, paid: int) -> str:
    """The one before, unless something makes the lender set it again."""
    loan, name, reasons = layout.loan, layout.rate_names[paid], []
    before = layout.cell(AGREED, paid - 1) if paid > 1 else "Payment" if loan.is_level else "Part"
    if loan.solve is Unknown.TIME or paid <= loan.interest_only or (loan.balloon and paid == layout.length):
        return before
    if paid - 1 == loan.interest_only > 0 and loan.changes:
        reasons.append(has_changed(layout, paid))
    elif loan.is_level and name != layout.rate_names[paid - 1]:
        reasons.append(f"{name}<>{layout.rate_names[paid - 1]}")
    if loan.overpaying_lowers and layout.planned[paid - 1]:
        reasons.append(f"{'+'.join(layout.planned[paid - 1])}>0")
    return f"IF(OR({','.join(reasons)}),{_set(layout, balance, name, paid)},{before})" if reasons else before


def has_changed(layout: Layout, paid: int) -> str:
    """Tests, of which one is true if any change has taken effect before that payment."""
    overpayments = dict.fromkeys(name for names in layout.planned[:paid] for name in names)
    rates = dict.fromkeys(name for name in layout.rate_names[: paid + 1] if name != FIRST_RATE)
    return (
        ",".join([f"{name}>0" for name in overpayments] + [f"{name}<>{FIRST_RATE}" for name in rates])
        or "FALSE"
    )


def _set(layout: Layout, balance: str, name: str, paid: int, sheet: str = "") -> str:
    """The payment that clears the balance from that payment on, rounded as the lender does."""
    loan = layout.loan
    if loan.is_level:
        regular, final = _worth(layout, name, paid, sheet)
        exact = f"MAX({balance}-Balloon*{final},0)/{regular}" if loan.balloon else f"{balance}/{regular}"
    else:
        exact = f"{balance}/{layout.length - paid + 1}"
    if loan.rounding is Rounding.NEAREST:
        return layout.cents(exact)
    return f"ROUNDUP(ROUND({exact},8),{loan.places if loan.rounding is Rounding.UP else 0})"


def _worth(layout: Layout, name: str, paid: int, sheet: str) -> tuple[str, str]:
    """As that payment's period opens: of 1 at each regular payment from it on, and of 1 at the last."""
    if layout.by_days:
        _, regular, *final = (sheet + layout.cell(heading, paid) for heading in layout.back_headings(name))
        return regular, "".join(final)
    rate, own, left = layout.earns(name, 2), layout.earns(name, paid), layout.length - paid + 1
    odd = f"*(1+{rate})/(1+{own})" if own != rate else ""
    regular = f"PV({rate},{left - bool(layout.loan.balloon)},-1)"
    return f"({regular}{odd})" if odd else regular, f"(1+{rate})^(-{left}){odd}"
