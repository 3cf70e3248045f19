"""A result for programs: JSON and CSV. Keys and columns are permanent."""

import csv
import io

from ..explain.findings import Finding, Findings
from ..report.report import Report, Schedule

MAX_CSV_ROWS = 50_000


def result_json(report: Report, link: str) -> dict[str, object]:
    notes = [note.text for note in report.notes]
    return report.figures | {"currency": report.write.currency, "link": link, "notes": notes}


def schedule_csv(schedule: Schedule) -> str:
    text = io.StringIO()
    csv.writer(text).writerows(schedule.csv())
    return text.getvalue()


def findings_json(findings: Findings, page: str) -> dict[str, object]:
    figure, ours = findings.listed

    def link(query: str) -> str | None:
        return f"{page}?{query}" if query else None

    def found(finding: Finding, reasons: list[str]) -> dict[str, object]:
        return {
            "value": f"{finding.value:f}",
            "figure": finding.figure.key,
            "reasons": reasons,
            "sure": finding.is_sure,
            "link": link(finding.query),
        }

    return {
        figure.key: f"{ours:f}",
        "matches": [found(it, it.reasons) for it in findings.matches],
        "nearest": found(it, [*it.causes, *it.remarks]) if (it := findings.nearest) else None,
        "conventions": [
            {
                "name": line.name,
                "reason": line.reason,
                "figure": line.figure.key,
                "value": f"{line.listed:f}",
                "difference": f"{line.listed_difference:f}",
                "answer": f"{line.value:f}",
                "link": link(line.listed_query),
            }
            for line in findings.lines
        ],
    }
