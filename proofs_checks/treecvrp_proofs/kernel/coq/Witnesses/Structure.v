(** The goals of the theorems about simplified trees, the counterexamples, and the canaries. *)

From TreeCVRP Require Import Paper.Errata Paper.Idle Stated.

Example tight_family_has_gap_witness : tight_family_has_gap_goals.
Proof. split; now exists 1%nat. Qed.

(** A 2-branch that could be unzipped. *)
Example simplified_two_branch_is_chain_witness : simplified_two_branch_is_chain_goals.
Proof.
  split; exists 10;
    [exists a_two_chain | exists (Branch 1 1 [Tip (client 2 1 6); Tip (client 3 1 6)])]; check_all.
  now intros ?%chain_has_three_children.
Qed.

(** No case applies to a 2-chain. *)
Example three_cases_are_exhaustive_witness : three_cases_are_exhaustive_goals.
Proof.
  split; exists 10, 1; [exists (a_three_chain 3) | exists a_two_chain]; check_all.
  intros [(c & ? & ? & order & ((? & whole) & _) & _)|[(x & y & z & others & order & heavy)|short]].
  - apply chain_has_three_children in whole.
    assert (member : In c (children a_two_chain)) by (rewrite order; now left).
    now destruct member as [<-|[<-|[<-|[]]]].
  - destruct others; [|now apply Permutation_length in order].
    apply (sum_permutation demand_of) in order. cbn in order. lia.
  - now destruct short as (_ & _ & ? & _).
Qed.

Example three_leaves_are_heavy_witness : three_leaves_are_heavy_goals.
Proof.
  destruct far_witness_unsettled as (simple & unsettled & lower). split.
  - exists 4, 1, far_witness, (client 2 0 3), (client 3 0 3), (client 4 3 3), [Tip (client 5 3 3)].
    splits; try assumption; try solve [check]. split; [|intros ? ?; each_member; now left].
    intros [|((p & ?%chain_has_three_children) & _)]; easy.
  - exists 10, 1, a_two_chain, (client 5 3 6), (client 6 1 6), (client 7 2 6), []. check_all.
    now intros (_ & _ & _ & ?).
Qed.

Example short_chain_has_long_edges_witness : short_chain_has_long_edges_goals.
Proof.
  pose (inner := Branch 10 3 [Tip (client 11 2 5); Tip (client 12 4 6); Tip (client 13 4 6)]).
  split; [exists 10, 1, 3, (a_three_chain 3), inner, (client 9 3 6) |
          exists 10, 1, 3, (a_three_chain 2), inner, (client 9 2 6)];
    exists (client 14 9 6); check_all; [apply perm_swap | now intros (_ & _ & _ & ? & _)].
Qed.

Example printed_far_case_is_refuted_witness : printed_far_case_is_refuted_goals.
Proof. easy. Qed.

Example printed_cascade_is_refuted_witness : printed_cascade_is_refuted_goals.
Proof. easy. Qed.

(** ** Of a canary, what is shown is that its goals are false *)

Example impossible_hypothesis_witness : impossible_hypothesis_goals.
Proof. now intros ((? & ? & _ & _ & ?) & _). Qed.

Example idle_vehicle_is_a_tour_set_witness : idle_vehicle_is_a_tour_set_goals.
Proof.
  intros (_ & Q & T & standing & fails). apply fails. right. apply some_vehicle_can_idle. tauto.
Qed.
