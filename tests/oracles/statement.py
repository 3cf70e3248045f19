"""The ledger for any plan: every moment at which something happens, walked in order at 120 digits."""

import re
from collections import defaultdict
from decimal import Decimal
from fractions import Fraction
from itertools import count
from urllib.parse import parse_qsl

from .ledger import Ledger, cents, decimal, wide


def length(text):
    parts = re.findall(r"([\d.]+)([ymd]?)", text)
    return sum(Fraction(number) / {"": 1, "y": 1, "m": 12, "d": 365}[unit] for number, unit in parts)


class Statement:
    """Takes `solve=fv` plans only: put an answer back in to check it."""

    @wide
    def __init__(self, query, **replaced):
        given = self.given = dict(parse_qsl(query)) | {name: str(value) for name, value in replaced.items()}
        self.base = Ledger("", **given)
        self.term = self.base.term
        changes = [
            (
                length(given[f"after{k}"]),
                given[f"change{k}"],
                Decimal(given.get(f"amount{k}", 0)),
                f"real{k}" in given,
            )
            for k in range(1, 25)
            if f"change{k}" in given
        ]
        self.changes = sorted((change for change in changes if change[0] <= self.term), key=lambda c: c[0])
        self.regular, self.extra = dict(self._regular()), defaultdict(list)
        for date, amount in self._extras():
            self.extra[date].append(amount)
        self._walk()

    def _prices(self, years):
        return ((1 + self.base.inflation).ln() * decimal(Fraction(years))).exp()

    def _regular(self):
        base, (amount, real, first) = self.base, (self.base.pmt, False, 1)
        waiting = [change for change in self.changes if change[1] == "payment"]
        for k in count(1):
            date = Fraction(k - base.begin, base.p)
            if date > self.term or (base.begin and date == self.term):
                return
            while waiting and waiting[0][0] <= Fraction(k - 1, base.p):
                (_, _, amount, real), first = waiting.pop(0), k
            rise = (
                (1 + base.inflation) ** ((k - 1) // base.p)
                if real
                else (1 + base.growth) ** ((k - first) // base.p)
            )
            if amount:
                yield date, amount * rise

    def _extras(self):
        for after, kind, amount, real in self.changes:
            dates = [after] if kind == "once" else []
            if kind == "yearly":
                until = min(
                    (c[0] for c in self.changes if c[1] == "yearly" and c[0] > after), default=self.term + 1
                )
                dates = [after + years for years in range(int(self.term) + 1)]
                dates = [
                    date
                    for date in dates
                    if date < until and (date < self.term or (after and date == self.term))
                ]
            yield from ((date, amount * self._prices(date) if real else amount) for date in dates if amount)

    def _walk(self):
        rates = {c[0]: Ledger("", **self.given | {"rate": c[2]}) for c in self.changes if c[1] == "rate"}
        now, rate, lumps, pot = Fraction(0), self.base, self.base.pv, Decimal(0)
        self.contributions, self.payments, self.last, self.ended_at = lumps, 0, None, None
        growths = {}
        for date in sorted({*self.regular, *self.extra, *rates, self.term}):
            if (key := (rate, date - now)) not in growths:
                growths[key] = [
                    (force * decimal(date - now)).exp() for force in (rate.force, rate.payment_force)
                ]
            lumps, pot, now, rate = (
                lumps * growths[key][0],
                pot * growths[key][1],
                date,
                rates.get(date, rate),
            )
            payment, extra = self.regular.get(date, 0), sum(self.extra.get(date, ()))
            before, due = cents(lumps + pot, 24), payment + extra
            self.payments += bool(payment)
            if self.given.get("at_zero") == "stop" and before and before * cents(lumps + pot + due, 24) <= 0:
                self.last, self.ended_at = -(lumps + pot), date
                self.contributions += self.last
                lumps = pot = Decimal(0)
                break
            lumps, pot, self.contributions = lumps + extra, pot + payment, self.contributions + due
            self.last = due or self.last
        self.balance = lumps + pot
        self.real_value = self.balance / self._prices(self.term)

    @wide
    def figures(self):
        """As the JSON gives them."""
        money = {
            "future_value": self.balance,
            "contributions": self.contributions,
            "real_value": self.real_value,
            "last_payment": self.last,
        }
        return {key: None if value is None else f"{cents(value):f}" for key, value in money.items()} | {
            "payments": self.payments,
            "ended_at": None if self.ended_at is None else f"{cents(decimal(self.ended_at), 16):f}",
        }
