"""The definitions of Becker's paper as executable predicates. Standard library only.

Reading order, which is the paper's:

    instance    the problem, traffic, LB, the cost of a tour
    checker     feasibility of a solution
    tree        the working tree that the steps rewrite
    safety      when each operation applies, and what makes it safe
    structure   simplified, p-chain, long, short, settled, minimally unsettled
    toursets    4/3-approximate tour sets
    statements  "safe" and "alpha-approximate" in full, for any rule

Beside them: `gate`, for refusing an invalid instance; `scaling`, for fractional amounts;
`optimum`, a brute force; `replay`, the checker of certificates; `heavy` and `configuration`, lower
bounds above LB; and `bound_certificate` with `bound_work`, the checker of their certificates.
For the earlier algorithms' ratios: `ratios`, `remainders` and `unsplittable`.
"""
