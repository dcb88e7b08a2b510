(** The goals of the theorems about the paper's loop. *)

From TreeCVRP Require Import Python.LoopExamples Paper.Errata Stated.

Example unsettled_tree_has_a_minimal_branch_witness : unsettled_tree_has_a_minimal_branch_goals.
Proof.
  split; exists 10; [exists [highest] | exists [lowest]]; check_all; [exact highest_is_unsettled|].
  intros (b & a & stands & unsettled & _). apply unsettled.
  inversion_clear stands as [? member|? ? ? member lower]; each_member; [right; check|].
  inversion_clear lower as [? member|? ? ? member deeper]; [each_member; now left|].
  each_member; now inversion deeper.
Qed.

(** No step serves the three leaves of a 2-chain. *)
Example iteration_finds_a_tour_set_witness : iteration_finds_a_tour_set_goals.
Proof.
  split; exists 10, [highest]; [exists middle, 1 | exists lowest, 3]; check_all.
  - apply (further_down _ 0 highest _ (in_eq _ _)), at_the_root, in_eq.
  - intros (_ & each). destruct (each (children lowest)) as (set & T' & (step & rule & _) & _).
    + now apply any_three_leaves with (others := []).
    + now inversion rule as [|? ? ? ? (_ & _ & _ & heavy)|? ? ? ? (_ & _ & _ & heavy)| | | |].
Qed.

(** None of the three calls takes a short chain, although Theorem 1 gives it a solution. *)
Example settled_tree_is_served_witness : settled_tree_is_served_goals.
Proof.
  pose (one_branch := Branch 1 2 [Tip (client 2 3 4); Tip (client 3 1 2)]).
  split; exists 10; [exists [one_branch; lowest] | exists [highest]]; check_all.
  - intros b [<-|[<-|[]]]; [left | right]; check.
  - intros (count & total & steps & _). inversion_clear steps as [|? ? ? ? ? ? step _].
    apply highest_is_unsettled. intros ? [<-|[]].
    destruct step as [b ? ? order _ (one & _)|? ? ? order|b ? ? order long];
      apply Permutation_length_1_inv in order as [= -> _]; [now left | now right].
Qed.

Example simplifying_ends_witness : simplifying_ends_goals.
Proof.
  split; exists 10, hub_tree; [exists 2%nat | exists 46%nat]; exists 12, condensed; check_all.
  - apply (first_counted _ _ _ 12 _ 0 _ hub_is_peeled).
    apply (first_counted _ _ _ 0 _ 0 _ peeled_is_condensed), none_counted.
  - now apply Nat.leb_nle.
Qed.

Example simplifying_stops_when_simplified_witness : simplifying_stops_when_simplified_goals.
Proof. split; exists 10, hub_tree; check_all. Qed.

Example loop_ends_witness : loop_ends_goals.
Proof.
  split; exists 10, hub_tree; [exists 3%nat | exists 46%nat]; exists 28, []; check_all.
  - exact hub_is_served.
  - now apply Nat.leb_nle.
Qed.

Example loop_makes_few_iterations_witness : loop_makes_few_iterations_goals.
Proof.
  split; exists 10, [highest]; [exists 1%nat | exists 8%nat]; exists 36, shortened; check_all.
  - apply (first_counted _ _ _ 36 shortened 0); [|constructor].
    exists 0, [highest], 36. auto using no_steps, short_top_is_served.
  - now apply Nat.leb_nle.
Qed.

(** A cost of 100 is over 4/3 of the fall of LB. *)
Example loop_steps_are_enabled_witness : loop_steps_are_enabled_goals.
Proof.
  split; exists 10, [highest]; [exists 36 | exists 100]; exists shortened; check_all.
  - right. left. exact short_top_is_served.
  - intros step.
    apply enabled_step_is_allowed in step as [(_ & [=])|(set & (_ & _ & _ & ratio & _) & stated)];
      [|check..].
    rewrite <- stated in ratio. now apply ratio.
Qed.

Example loop_serves_every_tree_witness : loop_serves_every_tree_goals.
Proof. split; exists 10, hub_tree; check_all. Qed.

(** LB is 28, so a total of 38 is too much. *)
Example loop_is_within_four_thirds_witness : loop_is_within_four_thirds_goals.
Proof.
  split; exists a_hub, hub_tree, 3%nat; [exists 28 | exists 38]; exists []; check_all.
  - exact hub_is_served.
  - intros more next (_ & lower)%loop_step_lowers; [|check..]. now apply nothing_is_lowest in lower.
  - intros (_ & _ & ratio & _). now apply ratio.
Qed.

Example printed_rules_can_cycle_witness : printed_rules_can_cycle_goals.
Proof. easy. Qed.
