"""Future value plans that several test files share, as queries."""

LOAN = "solve=pmt&pv=-200000&fv=0&rate=6&years=30"
DRAWDOWN = "pv=500000&pmt=-4000&rate=5&years=30"
RETIRE = (
    "solve=pmt&fv=0&rate=6&inflation=2.5&years=55&change1=payment&after1=30&amount1=-3000&real1=yes&age=35"
)
RUNS_OUT = "pv=300000&pmt=-2500&rate=5&years=30&growth=2.5"
# 100 a month at 0%, so that every figure can be checked by eye.
SIMPLE = "pmt=100&rate=0&years=3&start=2027-03"
