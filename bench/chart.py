"""Prints the chart of docs/performance.md: a dot for each row that has a lead, a line for each topic."""

import math
import re
import sys
from html import escape
from pathlib import Path

DOCS = Path(__file__).resolve().parent.parent / "docs"
LEFT, RIGHT, TOP, ROW = 190, 730, 56, 28
TICKS = (0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100)


def leads(page: str) -> dict[str, list[tuple[str, float]]]:
    """For each heading, the first cell and the lead of the rows below it that end in one."""
    found: dict[str, list[tuple[str, float]]] = {}
    for heading, *lines in (part.splitlines() for part in page.split("\n### ")[1:]):
        rows = (re.fullmatch(r"\| (.*?) \|.*\| \**([\d.,]+)×\** \|", line) for line in lines)
        found[heading] = [(row[1], float(row[2].replace(",", ""))) for row in rows if row]
    return {heading: rows for heading, rows in found.items() if rows}


def place(lead: float) -> float:
    share = math.log(lead / TICKS[0]) / math.log(TICKS[-1] / TICKS[0])
    return round(LEFT + (RIGHT - LEFT) * min(max(share, 0), 1), 1)


def chart(topics: dict[str, list[tuple[str, float]]]) -> str:
    bottom = TOP + ROW * len(topics)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 760 {bottom + 30}" font-family="sans-serif" font-size="13">',
        '<rect width="100%" height="100%" fill="white"/>',
        '<text x="12" y="24" font-size="15" font-weight="bold">The time of the peer over that of Planum, on one thread</text>',
        '<text x="12" y="43" fill="#555">Each dot is a row below. Orange ones are losses.</text>',
    ]
    for tick in TICKS:
        colour, more = "#222" if tick == 1 else "#ddd", "+" if tick == TICKS[-1] else ""
        parts.append(f'<path d="M{place(tick)} {TOP}V{bottom}" stroke="{colour}"/>')
        parts.append(
            f'<text x="{place(tick)}" y="{bottom + 18}" text-anchor="middle">{tick}×{more}</text>'
        )
    for line, (topic, rows) in enumerate(topics.items()):
        y = TOP + ROW * line + ROW // 2
        parts.append(f'<text x="{LEFT - 14}" y="{y + 4}" text-anchor="end">{escape(topic)}</text>')
        for name, lead in rows:
            colour, title = "#d55e00" if lead < 1 else "#0072b2", f"{escape(name)}: {lead}×"
            parts.append(
                f'<circle cx="{place(lead)}" cy="{y}" r="5" fill="{colour}" opacity="0.7"><title>{title}</title></circle>'
            )
    return "\n".join([*parts, "</svg>\n"])


if __name__ == "__main__":
    page = (DOCS / "performance.md").read_text(encoding="utf-8")
    sys.stdout.buffer.write(chart(leads(page)).encode())
