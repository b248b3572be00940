"""An allocator of your own, in any language: colours the most used variables first.

quadc compare programs --alloc "color,optimal,greedy=exec:python3 examples/greedy.py"
"""

import json
import sys
from collections import defaultdict
from typing import Any


def allocate(function: dict[str, Any]) -> dict[str, int | str]:
    usage: dict[str, float] = defaultdict(float)
    for block in function["blocks"]:
        for op in block["ops"]:
            for name in op["uses"] + ([op["def"]] if op["def"] else []):
                usage[name] += op["frequency"]

    neighbours: dict[str, set[str]] = defaultdict(set)
    for a, b in function["interference"]:
        neighbours[a].add(b)
        neighbours[b].add(a)

    places: dict[str, int | str] = {}
    for name in sorted(usage, key=lambda name: -usage[name]):
        taken = {places.get(other) for other in neighbours[name]}
        free = [register for register in range(1, function["k"] + 1) if register not in taken]
        places[name] = free[0] if free else "memory"
    return places


if __name__ == "__main__":
    # One line in, one line out. "persistent" lets quadc send many to one process.
    for line in sys.stdin:
        answer = {"registers": allocate(json.loads(line)), "persistent": True}
        print(json.dumps(answer), flush=True)
