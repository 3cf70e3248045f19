"""From a result to what people see: words, tables, the chart and the exports."""
