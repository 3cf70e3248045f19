"""Turning the parts of a report into what a browser or another program reads. It knows no calculator.

chart.py     a chart as a Plotly figure, and that figure as SVG
table.py     one page of the schedule
formulas.py  a formula as text, as a spreadsheet's formula and as MathML
exports.py   a result as JSON, as CSV and as text to copy
"""
