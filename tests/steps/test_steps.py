import pytest

from treecvrp.errors import ContractViolation
from treecvrp.steps import STEPS
from treecvrp.steps.chains import cascade, root_chain, sibling_chains
from treecvrp.steps.working import branch_over
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.obligations.steps import claim_of
from treecvrp_proofs.registry import OBLIGATIONS
from treecvrp_spec.tree import Leaf


@pytest.mark.parametrize("rule", STEPS)
def test_a_step_keeps_its_contracts_and_its_wrong_version_does_not(rule):
    name = claim_of(rule)
    assert sample(OBLIGATIONS[f"{name}.contracts"].harness, 40).status == "tested"
    assert sample(OBLIGATIONS[f"canaries.wrong-{name}"].harness, 150).status == "refuted"


def two_chain(names):
    stem, *leaves = names
    return branch_over(stem, 1, tuple(Leaf(name, 0, 6, name) for name in leaves), 10)


def test_chains_that_reuse_a_name_are_refused():
    def three_chain(name):
        top = (two_chain([1, 2, 3, 4]), Leaf(5, 0, 6, 5), Leaf(name, 0, 6, 6))
        return branch_over(7, 1, top, 10)

    assert len(cascade(three_chain(6), 0, 10).tours) == 3
    for call in (
        lambda: cascade(three_chain(2), 0, 10),
        lambda: root_chain(three_chain(2), 10),
        lambda: sibling_chains((two_chain([1, 2, 3, 4]), two_chain([5, 6, 7, 4])), 0, 10),
    ):
        with pytest.raises(ContractViolation, match="precondition failed: no name appears twice"):
            call()


def test_a_third_sibling_chain_is_refused():
    three = tuple(two_chain(range(first, first + 4)) for first in (1, 5, 9))
    with pytest.raises(ContractViolation, match="precondition failed: there are two"):
        sibling_chains(three, 0, 10)
