"""The rules of docs/certificates.md read naively, and random runs to try on them.

A refusal gives a phrase for each broken condition. The product's reason must have one of them.
"""

from copy import deepcopy
from fractions import Fraction
from itertools import combinations

import naive

OPERANDS = {
    **dict.fromkeys(["hang", "prune", "splice", "unzip", "condense"], 1),
    "unite": 2,
    "slide": 2,
    "group": 3,
    "peel": 1,
    "root_branch": 1,
    "root_chain": 1,
    "short_chain": 2,
    "sibling_chains": 2,
    "three_leaves_near": 3,
    "three_leaves_far": 3,
}
TOUR_RULES = list(OPERANDS)[8:]


class Refused(Exception):
    pass


def require(*conditions):
    if broken := [phrase for holds, phrase in conditions if not holds]:
        raise Refused(*broken)


def require_light(tree, leaves):
    require((not any(map(tree.children, leaves)), "not a leaf"))
    require((all(0 < tree.demand[v] < tree.capacity for v in leaves), "0 < d < Q"))


def level_below(tree, top):
    """Refuses what is no level. None for the lowest."""
    children, d, q = tree.children(top), tree.demand, tree.capacity
    leaves = [v for v in children if not tree.children(v)]
    require((len(children) == 3 and len(leaves) >= 2 and d[top] == 0, "three children"))
    require_light(tree, leaves)
    require((all(d[u] + d[v] > q for u, v in combinations(leaves, 2)), "can unite"))
    if len(leaves) == 3:
        require((tree.traffic(top) == 2, "more than 2Q"))
        return None
    (inner,) = set(children) - set(leaves)
    room = tree.traffic(inner) * q - tree.below(inner)
    require(
        (sum(d[v] for v in leaves) <= q * Fraction(3, 2), "more than 1.5Q"),
        (all(d[v] > room for v in leaves), "can slide"),
        (tree.traffic(top) == tree.traffic(inner) + 1, "do not add one"),
    )
    return inner


def is_short(tree, top):
    leaves = [v for v in tree.children(top) if not tree.children(v)]
    return len(leaves) == 2 and min(tree.length[v] for v in leaves) >= tree.depth(top)


def require_precondition(tree, rule, operands):
    v, d, q = operands[0], tree.demand, tree.capacity
    above, children, held = tree.parent[v], tree.children(v), sum(map(tree.below, operands))
    if rule in ("prune", "unite", "group", "peel", "short_chain"):
        require((not any(map(tree.children, operands)), "not a leaf"))
    if rule.startswith("root"):
        require((above == tree.depot, "does not hang from the depot"))
    if rule in ("condense", "root_branch"):
        require((0 < held <= q, "traffic is not 1"))
    match rule:
        case "hang":
            require((d[v] > 0, "no demand of its own"))
        case "prune":
            require((held == 0, "has demand"))
        case "splice" | "unzip":
            require((rule == "unzip" or len(children) == 1, "exactly one child"))
            require((children, "is a leaf"))
            require((d[v] == 0, "hang it first"))
            require((tree.traffic(v) == sum(map(tree.traffic, children)), "not the sum"))
        case "condense":
            require((all(d[u] or tree.children(u) for u in tree.subtree(v)), "prune it first"))
        case "unite":
            require((all(d[u] for u in operands), "has no demand"), (held <= q, "do not fit"))
        case "group":
            require((held > q * Fraction(3, 2), "at most 1.5Q"), (held <= 2 * q, "more than 2Q"))
        case "slide":
            require((held <= tree.traffic(v) * q, "adds traffic"))
        case "peel":
            require((held >= q, "less than a full load"))
        case "three_leaves_near" | "three_leaves_far":
            require_light(tree, operands)
            near = tree.depth(above) <= sum(tree.length[u] for u in operands)
            case = "near" if near else "far"
            require((held > 2 * q, "at most 2Q"), (rule.endswith(case), f"the {case} case"))
        case "short_chain":
            require((above != tree.depot, "depot is not the top"))
            level_below(tree, above)
            require((is_short(tree, above), "is not short"))
        case "root_chain" | "sibling_chains":
            for top in operands:
                while top is not None:
                    inner = level_below(tree, top)
                    require((not is_short(tree, top), "is short"))
                    top = inner


def delete(tree, vertices):
    for v in vertices:
        del tree.parent[v], tree.length[v], tree.demand[v]


def operate(tree, rule, operands, new):
    v, *others = operands
    if rule in ("hang", "group"):
        require((new not in tree.parent, "is in use"))
        tree.parent[new] = v if rule == "hang" else tree.parent[v]
        tree.length[new] = tree.demand[new] = 0
    match rule:
        case "hang":
            tree.demand[new], tree.demand[v] = tree.demand[v], 0
        case "group":
            tree.parent |= dict.fromkeys(operands, new)
        case "slide":
            tree.parent[others[0]] = v
        case "prune" | "splice" | "unzip":
            for child in tree.children(v):
                tree.parent[child] = tree.parent[v]
                tree.length[child] += tree.length[v]
            delete(tree, [v])
        case "condense" | "unite":
            for u in others or tree.subtree(v)[1:]:
                tree.length[v] += tree.length[u]
                tree.demand[v] += tree.demand[u]
                delete(tree, [u])


def take_tours(tree, rule, operands, tours):
    within, q = [u for v in operands for u in tree.subtree(v)], tree.capacity
    before, served = tree.lower_bound(within), 0
    require((tours, '"tours" must be a list'))
    for t, (count, stops) in enumerate(tours, 1):
        require((count >= 1 and count == int(count), f"tour {t}: the count is not a whole number"))
        for v, amount in stops:
            require((amount >= 0, f'tour {t}: "amount" must be a number, not negative'))
            require((v in tree.parent, f"tour {t}: there is no vertex"))
            require((v in within, "is outside"), (amount > 0, f"tour {t}: nothing is delivered"))
            tree.demand[v] -= count * amount
            served += count * amount
            require((tree.demand[v] >= 0, "gets more than its demand"))
        require((sum(a for _, a in stops) <= q, f"tour {t}: the vehicle carries more than Q"))
    cost, emptied = naive.cost_of(tree, tours), [v for v in operands if not tree.below(v)]
    stems = 2 * tree.depth(tree.parent[operands[0]]) * (served // q)
    drop = before - tree.lower_bound(within) + stems
    if rule == "peel":
        require((served % q == 0, "do not take full loads"))
    elif rule == "three_leaves_far":
        require((emptied, "no leaf is emptied"))
    else:
        require((emptied == operands, "demand is left"))
    paid, earned = naive.text(cost), naive.text(drop)
    require((3 * cost <= 4 * drop, f"cost {paid}, over 4/3 of the drop in LB, {earned}"))
    require((rule != "peel" or cost == drop, f"cost {paid}, but LB drops by {earned}"))
    delete(tree, [u for v in emptied for u in tree.subtree(v)])
    return cost


def require_operands(tree, rule, operands):
    require((len(operands) == OPERANDS[rule], f"operands must be {OPERANDS[rule]}"))
    require((all(v in tree.parent for v in operands), "there is no vertex"))
    require(
        (len(set(operands)) == len(operands), "is repeated"),
        (rule == "hang" or tree.depot not in operands, "depot is not a branch"),
        (len({tree.parent[v] for v in operands}) == 1, "not siblings"),
    )
    require_precondition(tree, rule, operands)


def after(tree, step):
    """The next working tree, and the step's cost."""
    rule, operands = step["rule"], step["operands"]
    require_operands(tree, rule, operands)
    tree = naive.Tree(dict(tree.parent), dict(tree.length), dict(tree.demand), tree.capacity)
    if rule in TOUR_RULES:
        cost = take_tours(tree, rule, operands, naive.tours_in(step))
    else:
        operate(tree, rule, operands, step.get("new"))
        cost = 0
    require((step.get("cost", cost) == cost, f'"cost" is wrong: it is {naive.text(cost)}'))
    return tree, cost


def header(tree):
    return {"format": "treecvrp-certificate/1", "instance_sha256": tree.sha256()}


def closing(tree, steps, cost):
    return {"rule": "end", "steps": len(steps), "cost": cost, "lower_bound": tree.lower_bound()}


def cost_of_run(tree, records):
    """Raises unless this is a valid, finished certificate."""
    first, *steps, last = records
    working, cost = deepcopy(tree), 0
    for step in steps:
        working, paid = after(working, step)
        cost += paid
    assert (first, last) == (header(tree), closing(tree, steps, cost))
    assert not any(working.demand.values())
    return cost


def cascade(tree, top):
    """The order in which a cascade fills its vehicles: from the lowest level up."""
    inner = [v for v in tree.children(top) if tree.children(v)]
    leaves = sorted(set(tree.children(top)) - set(inner), key=lambda v: (tree.length[v], str(v)))
    lower = [v for child in inner for v in cascade(tree, child)]
    return [*lower, *(leaves[-1:] + leaves[:-1] if not inner else leaves), top]


def random_tours(tree, rule, operands, rng):
    """Tours that often keep the rule's promise."""
    q = tree.capacity
    orders = [[(u, tree.demand[u]) for u in cascade(tree, v)] for v in operands]
    if rule == "peel" and rng.random() < 0.8:
        return [(rng.randint(1, max(1, tree.below(operands[0]) // q)), [(operands[0], q)])]
    if rule == "three_leaves_far" and rng.random() < 0.8:
        return naive.filled([stop for order in orders for stop in order], q)[:1]
    return [tour for order in orders for tour in naive.filled(order, q)]


def random_steps(tree, rng):
    """For each rule, steps that may or may not be valid."""
    for rule, size in OPERANDS.items():
        choices = [c for v in tree.parent for c in combinations(tree.children(v), size)]
        anything = rng.choices(list(tree.parent), k=rng.choice([size, size, 1, 2]))
        for choice in [*choices, anything]:
            yield rule, rng.sample(list(choice), len(choice))


def step_of(tree, rule, operands, rng):
    step = {"rule": rule, "operands": operands}
    if rule in TOUR_RULES:
        return step | {"tours": naive.written(random_tours(tree, rule, operands, rng))}
    # Names that were given up may come back, and an integer is not the id with its digits.
    return step | {"new": rng.choice([*naive.IDS[:4], *range(12)])}


def random_run(tree, rng):
    """Valid steps in any order, and their cost. None if they lead to no end."""
    steps, cost = [], 0
    while any(tree.demand.values()):
        choices = list(random_steps(tree, rng))
        for rule, operands in rng.sample(choices, len(choices)):
            try:
                require_operands(tree, rule, operands)
                tree, paid = after(tree, step := step_of(tree, rule, operands, rng))
            except Refused:
                continue
            steps.append(step | {"cost": paid} if rng.random() < 0.5 else step)
            cost += paid
            break
        else:
            return None
        if len(steps) > 60:
            return None
    return steps, cost


def pools_after(tree, steps):
    """For each tour of the run: its count, and the amount that it brings to each set of clients."""
    pools = {v: frozenset([v] if tree.demand[v] else []) for v in tree.parent}
    for step in steps:
        v, *others = step["operands"]
        if step["rule"] == "hang":
            pools[step["new"]], pools[v] = pools[v], frozenset()
        elif step["rule"] == "group":
            pools[step["new"]] = frozenset()
        elif step["rule"] in ("unite", "condense"):
            pools[v] = pools[v].union(*(pools[u] for u in others or tree.subtree(v)))
        elif "tours" in step:
            for count, stops in naive.tours_in(step):
                yield count, [(pools[u], amount) for u, amount in stops]
        tree, _ = after(tree, step)


def is_of_run(tree, steps, tours):
    """Whether the vehicles pair off with the run's, by trying every pairing."""
    wanted = [stops for count, stops in pools_after(tree, steps) for _ in range(count)]
    given = [stops for count, stops in tours for _ in range(count) if any(a for _, a in stops)]

    def alike(partner, stops):
        brought = {pool: sum(a for v, a in stops if v in pool) for pool, _ in partner}
        due = {pool: sum(a for p, a in partner if p == pool) for pool, _ in partner}
        return brought == due and sum(a for _, a in stops) == sum(due.values())

    def pair_off(wanted, given):
        if not wanted:
            return not given
        return any(
            alike(wanted[0], stops) and pair_off(wanted[1:], given[:i] + given[i + 1 :])
            for i, stops in enumerate(given)
            if stops not in given[:i]
        )

    return pair_off(wanted, given)


def chain_rows(top, above, levels, rng, flaw):
    """A chain for Q = 20. With chance `flaw`, a demand is moved to the edge of a condition."""
    rows = [(top, above, rng.choice([0, 1, 2]), int(rng.random() < flaw / 4))]
    demands = [11, 11, 11] if levels == 1 else rng.choice([[11, 10], [10, 11]])
    for i, demand in enumerate(demands):
        if rng.random() < flaw:
            demand = rng.choice([0, 6, 7, 8, 9, 10, 15, 16, 17, 18, 19, 20])
        rows.append((f"{top}.{i}", top, rng.choice([0, 1, 2, 3]), demand))
    return rows + (chain_rows(f"{top}v", top, levels - 1, rng, flaw) if levels > 1 else [])


def chain_tree(rng, flaw):
    rows = [("d", None, 0, 0)]
    if rng.random() < 0.3:
        rows.append(("hub", "d", rng.choice([1, 4]), 0))
    above = rows[-1][0]
    for top in "ab"[: rng.randint(1, 2)]:
        rows += chain_rows(top, above, rng.choice([1, 1, 2, 2, 3]), rng, flaw)
    return naive.tree_of(rows, 20, rng)
