"""The result as files: JSON, CSV and a workbook."""
