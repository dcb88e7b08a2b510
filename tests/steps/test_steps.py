import pytest

from treecvrp.steps import STEPS
from treecvrp_proofs.engines.sampled import sample
from treecvrp_proofs.obligations.steps import claim_of
from treecvrp_proofs.registry import OBLIGATIONS


@pytest.mark.parametrize("rule", STEPS)
def test_a_step_keeps_its_contracts_and_its_wrong_version_does_not(rule):
    name = claim_of(rule)
    assert sample(OBLIGATIONS[f"{name}.contracts"].harness, 40).status == "tested"
    assert sample(OBLIGATIONS[f"canaries.wrong-{name}"].harness, 150).status == "refuted"
