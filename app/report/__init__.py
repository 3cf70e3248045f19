"""What a page says, as plain data. Each calculator builds it, and `render` and the templates show it.

report.py      the Report base class, and its parts: the answer, notes, bars, charts and schedule
formulas.py    formulas as expression trees, and the steps by which an answer is worked out
digits.py      how many digits a formula shows of each number that was worked out
comparison.py  several reports side by side
formatting.py  money, percentages and times as text
sentences.py   access from Python to the sentences in `templates/**/*.txt`
"""
