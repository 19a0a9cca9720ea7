"""The bar chart in docs/performance.md."""

ROW, LABELS, PANEL, TOP, SCALE = 22, 130, 240, 56, 44


def svg(ratios: dict, contestants: list, workloads: list) -> str:
    """One panel for each workload, with a bar for each contestant's ratio to the hand-written parser."""
    width, height = LABELS + PANEL * len(workloads), TOP + ROW * len(contestants) + 12
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" font-family="sans-serif" font-size="13">',
        f'<rect width="{width}" height="{height}" fill="white"/>',
        '<text x="10" y="20" font-weight="bold">Time as a ratio to a hand-written parser (shorter is faster)</text>',
    ]
    for row, name in enumerate(contestants):
        parts.append(f'<text x="{LABELS - 10}" y="{TOP + ROW * row + 13}" text-anchor="end">{name}</text>')
    for panel, workload in enumerate(workloads):
        left = LABELS + PANEL * panel
        parts.append(f'<text x="{left}" y="{TOP - 10}" font-weight="bold">{workload}</text>')
        for row, name in enumerate(contestants):
            ratio, y = ratios[name, workload], TOP + ROW * row
            length = min(float(ratio) * SCALE, PANEL - 50)
            colour = "#1f6feb" if name.startswith("grammar") else "#aab2bd"
            parts.append(f'<rect x="{left}" y="{y}" width="{length:.0f}" height="{ROW - 5}" fill="{colour}"/>')
            parts.append(f'<text x="{left + length + 5:.0f}" y="{y + 13}">{ratio}</text>')
    return "\n".join([*parts, "</svg>\n"])
