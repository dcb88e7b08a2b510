(** The goals of the theorems about tests. Each is false of the test that says the opposite. *)

From TreeCVRP Require Import Paper.Examples Python.Computing Stated.

Example is_valid_is_exact_witness : is_valid_is_exact_goals.
Proof.
  split; [exists [], VNone, VNone, a_hub; check_all|]. wrong_version opposite.
  compute_answer (wrong [] VNone VNone a_hub). now intros ((_ & ?) & _).
Qed.

Example is_valid_accepts_nothing_else_witness : is_valid_accepts_nothing_else_goals.
Proof.
  split; exists [VNone], [VInt (-1)], [VInt 0]; [exists [VInt 3] | exists [VBool true]];
    exists (VInt 10), VNone, VNone; check_all; [by_computing|].
  now intros ([? ? []] & _ & ?).
Qed.

Example traffic_rounds_up_witness : traffic_rounds_up_goals.
Proof.
  split; [exists 12, 21; check_all|]. wrong_version one_more.
  now compute_in (proj1 (wrong 12 21 eq_refl)).
Qed.

Example operation_tests_are_exact_witness : operation_tests_are_exact_goals.
Proof.
  pose (x := client 1 1 6). pose (y := client 2 2 7). pose (z := client 3 3 7).
  red; splits; [exists 10, a_two_chain, (Tip x), x, y, z; check_all|..]; wrong_version opposite.
  all: compute_answer (wrong 10 a_two_chain (Tip x) x y z); is_wrong.
Qed.

Example leaf_tests_are_exact_witness : leaf_tests_are_exact_goals.
Proof.
  pose (x := client 1 1 6). pose (y := client 2 2 7). pose (z := client 3 3 7).
  red; splits; [exists 10, 6, x, y, z; check_all|..]; wrong_version opposite.
  all: compute_answer (wrong 10 6 x y z); is_wrong.
Qed.

Example shape_tests_are_exact_witness : shape_tests_are_exact_goals.
Proof.
  pose (y := client 2 2 7). pose (z := client 3 3 0). pose (b := Branch 1 1 [Tip z]).
  red; splits; [exists 10, 6, b, b, y, z; check_all|..]; wrong_version opposite.
  all: compute_answer (wrong 10 6 b b y z); try solve [is_wrong].
  intros (pruned & _). discriminate (pruned eq_refl _ (in_eq _ _)).
Qed.

Example is_long_chain_is_exact_witness : is_long_chain_is_exact_goals.
Proof.
  assert (well_formed [a_three_chain 1] /\ long_chain 10 1 (a_three_chain 1))
    as (? & long) by check.
  red; splits; [exists 10, 1, (a_three_chain 1), [a_two_chain]; check_all|..];
    wrong_version opposite.
  all: specialize (wrong 10 1 (a_three_chain 1) [a_three_chain 1]); revert long.
  all: compute_answer wrong; intros (_ & accepts) long; discriminate accepts; auto.
  now intros ? [<-|[]].
Qed.
