"""In Coq as in CPython, a step through a run has a result only if each precondition holds."""

import re

from in_coq import COQ, disagreements, needs_coq, term

from treecvrp.contracts import preconditions
from treecvrp.schedules.becker import approximate
from treecvrp.schedules.run import Run
from treecvrp.steps import STEPS, Step
from treecvrp.testing.corpus import corpus
from treecvrp_proofs.kernel.translator import translate


def smallest_calls():
    """The operands of each step that the sweep calls through its run."""
    small = [instance for _, instance, _ in corpus() if len(instance.ids) <= 25]
    steps = [step for instance in small for step in approximate(instance, record=True).steps]
    steps.sort(key=lambda step: len(repr(step.arguments)), reverse=True)
    return {step.rule: step.arguments for step in steps}


def with_one_number_changed(value):
    if type(value) is int:
        yield from (-1, 0, 1, 2, 3, value - 1, value + 1, 2 * value, 1000)
    elif isinstance(value, tuple):
        build = getattr(value, "_make", tuple)
        for i, item in enumerate(value):
            for new in with_one_number_changed(item):
                yield build((*value[:i], new, *value[i + 1 :]))


def first_failure(rule, arguments):
    named = Step(rule, arguments, None).named_arguments()
    for contract in preconditions(STEPS[rule]):
        if not contract.condition(*(named[name] for name in contract.condition_args)):
            return contract.description
    return None


@needs_coq
def test_each_precondition_stops_its_step(tmp_path):
    calls, cases = smallest_calls(), []
    assert set(calls) == set(STEPS) - {"condense", "cascade"}
    (chain, _), *where = calls["sibling_chains"]
    misshapen = {"splice": [calls["unzip"]], "sibling_chains": [((chain,), *where)]}
    for rule, arguments in calls.items():
        rows = [*with_one_number_changed(arguments), *misshapen.get(rule, []), arguments]
        by_failure = {first_failure(rule, row): row for row in rows}
        assert len(by_failure) == len(preconditions(STEPS[rule])) + 1
        for failure, row in by_failure.items():
            text = " ".join([f"py_Run_{rule} fuel", *map(term, (Run(10, 99), *row))])
            if failure:
                cases.append((text, "@None (val * val)"))
            else:
                run = Run(10, 99)
                cases.append((text, f"Some ({term(getattr(run, rule)(*row))}, {term(run)})"))
    assert disagreements(tmp_path, translate().gallina, cases) == []


def test_the_statements_name_the_preconditions_of_every_step_that_is_checked():
    named = re.compile(r"\bpy_\w+_preconditions\b")
    vocabulary = (COQ / "PythonSteps.v").read_text()
    assert set(named.findall(vocabulary)) == set(named.findall(translate().gallina))
