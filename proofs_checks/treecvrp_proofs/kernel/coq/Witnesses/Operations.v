(** The goals of the theorems about safe operations. Each conclusion fails just beyond its
    operation's condition. *)

From TreeCVRP Require Import Paper.Examples Paper.Failing Python.Computing Stated.

Example hang_makes_the_leaf_witness : hang_makes_the_leaf_goals.
Proof.
  split; [exists 1, 1, 10, O; check_all|].
  wrong_version (at_item 1 one_more). now compute_in (wrong 1 1 10 O).
Qed.

Example hang_at_a_leaf_is_safe_witness : hang_at_a_leaf_is_safe_goals.
Proof.
  split; [exists 10, 2, (client 1 3 4) | exists 10, 1, (client 1 3 4)]; check_all; [easy|].
  intros ((distinct & _) & _)%safe_at_the_root; [|check]. inversion distinct. cbn in *. auto.
Qed.

Example hang_is_safe_witness : hang_is_safe_goals.
Proof. split; [exists a_hub, hub_tree | exists a_hub, []]; check_all. now intros (_ & ? & _). Qed.

Example instance_has_a_working_tree_witness : instance_has_a_working_tree_goals.
Proof. split; exists a_hub; check_all. Qed.

Example prune_is_safe_witness : prune_is_safe_goals.
Proof. split; [exists 10, (client 4 7 0) | exists 10, (client 4 7 1)]; check_all. moves_bound. Qed.

Example splice_is_safe_witness : splice_is_safe_goals.
Proof.
  pose (child := Tip (client 2 3 14)).
  split; [exists 10, (Branch 1 2 [child]), child |
          exists 10, (Branch 1 2 [child; Tip (client 3 1 1)]), child]; check_all.
  moves_bound.
Qed.

Example condense_is_safe_witness : condense_is_safe_goals.
Proof.
  pose (b d := Branch 1 2 [Tip (client 2 3 4);
                           Branch 3 1 [Tip (client 4 1 2); Tip (client 5 4 d)]]).
  split; [exists 10, (b 4) | exists 10, (b 5)]; check_all. moves_bound.
Qed.

Example unzip_is_safe_witness : unzip_is_safe_goals.
Proof.
  pose (b d := Branch 1 2 [Tip (client 2 3 9); Tip (client 3 1 8); Tip (client 4 4 d)]).
  split; [exists 10, (b 14) | exists 10, (b 13)]; check_all. moves_bound.
Qed.

Example group_is_safe_witness : group_is_safe_goals.
Proof.
  split; [exists 10, 4 | exists 10, 1]; exists (client 1 1 6), (client 2 2 7), (client 3 3 7);
    check_all; [cbn; lia|].
  intros (_ & ((distinct & _) & _)%safe_at_the_root); [|check]. inversion distinct. cbn in *. auto.
Qed.

Example unite_is_safe_witness : unite_is_safe_goals.
Proof.
  split; exists 10, (client 1 1 6); [exists (client 2 2 4) | exists (client 2 2 5)]; check_all.
  moves_bound.
Qed.

Example slide_is_safe_witness : slide_is_safe_goals.
Proof.
  split; exists 10, a_two_chain; [exists (Tip (client 1 9 2)) | exists (Tip (client 1 9 3))];
    check_all.
  moves_bound.
Qed.

Example repaired_slide_is_wider_witness : repaired_slide_is_wider_goals.
Proof.
  pose (guest d := Tip (client 2 9 d)). pose (b d := Branch 1 1 [a_two_chain; guest d]).
  split; [exists 10, (b 2), a_two_chain, (guest 2), [] |
          exists 10, (b 3), a_two_chain, (guest 3), []]; check_all.
  easy.
Qed.
