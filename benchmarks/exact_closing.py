"""How long the exact method takes to prove the optimum of random trees: exact_closing.py CLIENTS"""

import random
import statistics
import sys
import time

import treecvrp

TREES, LIMIT = 20, 10


def tree(seed: int, clients: int, least: int, most: int) -> treecvrp.Instance:
    """One branch of the depot, so that it does not fall apart into smaller problems."""
    draw = random.Random(seed)
    rows = [("depot", None, 0, 0), (0, "depot", draw.randint(1, 20), 0)]
    for v in range(1, clients + 1):
        rows.append((v, draw.randrange(v), draw.randint(1, 20), draw.randint(least, most)))
    return treecvrp.Instance.from_rows(rows, 100)


def main(clients: int) -> None:
    print("| Demands | Closed | OPT over LB | Median | Longest |\n|---|---|---|---|---|")
    for least, most in ((1, 99), (51, 80), (1, 300)):
        seconds, proved, over = [], 0, 0
        for seed in range(TREES):
            instance, began = tree(seed, clients, least, most), time.process_time()
            solution = treecvrp.solve(instance, method="exact", time_limit=LIMIT)
            seconds.append(time.process_time() - began)
            proved += solution.details["optimal"]
            over += solution.details["optimum_at_least"] > solution.lower_bound
        times = f"{statistics.median(seconds):.2f} s | {max(seconds):.1f} s"
        print(f"| {least} to {most} | {proved} of {TREES} | {over} | {times} |")


if __name__ == "__main__":
    main(int(sys.argv[1]))
