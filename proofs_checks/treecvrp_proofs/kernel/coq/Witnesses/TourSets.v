(** The goals of the theorems about tour sets and their sums. *)

From TreeCVRP Require Import Paper.Failing Python.Computing Python.Examples Stated.

(** A leaf with no full load gets a tour of no vehicles. *)
Example peel_costs_its_fall_witness : peel_costs_its_fall_goals.
Proof.
  split; exists 10, 5; [exists (client 1 3 27) | exists (client 1 3 9)]; check_all.
  intros (set & returned & _ & anywhere). compute_tour_set returned (peel 10 5 (client 1 3 9)).
  revert anywhere. not_approximate.
Qed.

(** A load of 4 leaves the traffic as it is. *)
Example local_drop_is_guaranteed_witness : local_drop_is_guaranteed_goals.
Proof.
  pose (x := client 1 3 25). pose (set d := TourSet [Tour 1 [(x, d)]] 16 [client 1 3 (25 - d)]).
  split; exists 10, 5, [Tip x]; [exists (set 10) | exists (set 4)]; check_all.
  - exact one_of_two_loads_pays.
  - not_approximate.
Qed.

Example tour_sets_add_up_witness : tour_sets_add_up_goals.
Proof.
  split; exists a_hub, hub_tree; [exists 28 | exists 40]; exists []; check_all;
    [|now intros (? & _)].
  exact four_allowed_steps.
Qed.

(** No step makes demand disappear at no cost. *)
Example enabled_steps_are_allowed_witness : enabled_steps_are_allowed_goals.
Proof.
  split.
  - exists 10, hub_tree, 12, [Branch 1 5 [Tip (client 2 1 3); Tip (client 3 2 4)]]. check_all.
    exact peeling_the_hub.
  - exists 10, hub_tree, 1, hub_tree. check_all.
    intros [(_ & [=])|(set & (_ & _ & _ & ratio & _) & stated)]. lia.
Qed.

Example enabled_steps_in_any_order_witness : enabled_steps_in_any_order_goals.
Proof.
  split; exists a_hub, hub_tree; [exists 28 | exists 40]; exists []; check_all;
    [|now intros (? & _)].
  exact four_enabled_steps.
Qed.

(** A short chain, whose cascade is too dear. *)
Example root_chain_is_resolved_witness : root_chain_is_resolved_goals.
Proof.
  split; exists 10; [exists (a_three_chain 1) | exists very_short_chain]; check_all.
  intros (set & returned & _ & anywhere). compute_tour_set returned (cascade 10 0 very_short_chain).
  revert anywhere. not_approximate.
Qed.

Example sibling_chains_are_resolved_witness : sibling_chains_are_resolved_goals.
Proof.
  split; exists 10, 5, a_two_chain; [exists (a_three_chain 6) | exists very_short_chain]; check_all.
  intros (set & returned & _ & anywhere).
  compute_tour_set returned (sibling_chains 10 5 a_two_chain very_short_chain).
  revert anywhere. not_approximate.
Qed.

Example root_branch_costs_its_fall_witness : root_branch_costs_its_fall_goals.
Proof.
  split; exists 10; [exists (client 1 3 10) | exists (client 1 3 11)]; check_all.
  intros (set & returned & _ & anywhere).
  compute_tour_set returned (one_tour_each 0 [client 1 3 11]). revert anywhere. not_approximate.
Qed.

(** Three vehicles are too dear for far leaves that two could serve. *)
Example three_near_leaves_are_served_witness : three_near_leaves_are_served_goals.
Proof.
  pose (x := client 1 3 7). pose (y := client 2 3 7). pose (z := client 3 3).
  split; [exists 10, 9, x, y, (z 7) | exists 10, 10, x, y, (z 6)]; check_all.
  intros (set & returned & _ & anywhere). compute_tour_set returned (one_tour_each 10 [x; y; z 6]).
  revert anywhere. not_approximate.
Qed.

(** The far case is too dear for near leaves. *)
Example three_far_leaves_become_two_witness : three_far_leaves_become_two_goals.
Proof.
  pose (x := client 1 3 7). pose (y := client 2 3 7). pose (z := client 3 3 7).
  split; [exists 10, 10 | exists 10, 5]; exists x, y, z; check_all; [now compute|].
  intros (set & returned & _ & anywhere). compute_tour_set returned (three_leaves_far 10 5 x y z).
  revert anywhere. not_approximate.
Qed.

Example short_chain_loses_its_top_witness : short_chain_loses_its_top_goals.
Proof.
  pose (y := client 1 3 6). pose (z := client 2 3).
  split; [exists 10, 3, a_two_chain, y, (z 5) | exists 10, 4, a_two_chain, y, (z 4)]; check_all.
  intros (set & returned & _ & anywhere). compute_tour_set returned (one_tour_each 4 [y; z 4]).
  revert anywhere. not_approximate.
Qed.

(** The cascade has two vehicles for three leaves that need three. *)
Example cascade_serves_in_pattern_witness : cascade_serves_in_pattern_goals.
Proof.
  pose (b := Branch 1 1 [Tip (client 2 3 7); Tip (client 3 2 7); Tip (client 4 1 7)]).
  split; exists 10, 5; [exists (a_three_chain 6) | exists b]; check_all.
  intros (set & returned & _ & vehicles & _). now compute_tour_set returned (cascade 10 5 b).
Qed.
