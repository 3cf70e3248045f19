"""A report as a chart, a table, MathML, text, JSON, CSV and a workbook. It knows no calculator."""
