"""The one list of what is trusted. The audit prints it, and `make record` puts it in the docs."""

EVERY_TIER, KERNEL, SYMBOLIC = "every tier", "kernel", "quick and full"

TRUSTED = {
    EVERY_TIER: (
        "CPython and its standard library behave as documented, and memory suffices.",
        "Reading and writing files, building an instance from rows, and converting to and from "
        "the user's units. These are tested.",
        "`Solution` and `Bound` report the figures that they were given, and the right `optimal` "
        "and `rests_on`. This is tested.",
        "The command line prints the figures and the exit status that the library gives it. This "
        "is tested.",
        "`check` and `replay` hand their routes to the checker and report its answer. This is "
        "tested, and so are `check`'s own tests of the ratio, of claimed figures and of split "
        "demand.",
        "That each step of a valid certificate follows the rules, and that a `--solution` is the "
        "run's own. These are tested.",
        "A bound that rests on the configuration LP's multipliers. Its argument is in "
        "docs/bounds.md, and its checker is tested.",
        "That a bound above LB also holds for fractional amounts. The argument is in "
        "docs/bounds.md.",
        "For `--method exact`: adding up the branches' bounds, the dynamic programme, and CP-SAT "
        "with its model. These are tested, and `rests_on` says which a result needs.",
        "The search and the reports of `conform`, the runner of `prove`, and the pictures of "
        "`explain`. These are tested.",
        "An instance is an `Instance` that was built or unpickled in the usual way. No subclass "
        "overrides its fields, and nothing alters it by force.",
        "Nothing patches the packages while they run. The translator finds the plain forms of "
        "patching in our own files, but not one made through an alias or `sys.modules`.",
    ),
    KERNEL: (
        "Statements.v and VerdictStatements.v say what is meant, in the words of Definitions.v, "
        "LoopDefinitions.v, PythonValues.v and PythonSteps.v.",
        "Goals.v derives the goals which show that a theorem says something.",
        "The translator and Runtime.v give the Python its meaning.",
        "The pinned glue, which is the untranslated code on a theorem's path, does what "
        "docs/translator.md asks of it. What `LEFT_OUT` in pins.py lists cannot affect that path.",
        "With contracts on, icontract and the conditions change nothing. A step's postcondition "
        "may still stop a run with an error.",
        "A `progress` callback returns, and changes nothing of ours.",
        "The `paper` schedule, the other methods and the local search have no proof in Coq. The "
        "checker examines each of their solutions.",
        "Coq's kernel, and the code that runs Coq and reads its answers.",
    ),
    SYMBOLIC: (
        "The definitions in treecvrp_spec say what the paper means, and each check says what its "
        "claim does.",
        "Induction over the confirmed bases and steps: along a chain, over a vertex's children, "
        "over the path to the root, and over the sweep's loop.",
        "Each loop, beyond the sizes that are run: in `sweep`, `absorb`, `cascade`, `condense`, "
        "`unzip` and `slide`, and in the traversals of treecvrp_spec.",
        "No step depends on how vertices are named, or on a mix of origins and orders that its "
        "scope leaves out.",
        "The local feasibility conditions extend from three leaves to any number.",
        "Turning working tours into deliveries, beyond small trees. The checker examines the "
        "deliveries on every run.",
        "For the earlier methods, beyond small trees: their loops, and that the counts of "
        "vehicles on an edge describe their tours.",
        "For the three-chain method: of the sweep's transitions, only `hand_up` lengthens a chain.",
        "icontract, Hypothesis, CrossHair's path search, z3, and the code that runs them and reads "
        "their answers.",
    ),
}


def trusted_by(tier: str) -> list[str]:
    return [*TRUSTED[KERNEL if tier == KERNEL else SYMBOLIC], *TRUSTED[EVERY_TIER]]


def trusted_table() -> str:
    rows = [f"| {tier} | {item} |" for tier, items in TRUSTED.items() for item in items]
    return "\n".join(["| Tier | Trusts |", "|---|---|", *rows]) + "\n"
