(** The witness of erratum 3 (docs/errata.md): the printed operations can cancel each other. *)

From TreeCVRP Require Export Paper.Examples Termination.Counting.

Definition cycle_witness name :=
  [Branch name 1 [Tip (client 2 1 6); Tip (client 3 1 6); Tip (client 4 1 6); Tip (client 5 1 1)]].

Lemma printed_at_the_root Q b after :
  printed_operation Q (names [b]) b after -> printed_step Q [b] 0 after.
Proof.
  intros rule. split; [reflexivity|]. exists 0, b, after. split; [assumption|].
  apply (replaces_here _ _ []); now rewrite app_nil_r.
Qed.

(** Group, slide and unzip give the same tree, under the name of the new vertex. *)
Lemma one_turn name new count T :
  ~ In new (names (cycle_witness name)) ->
  counted (printed_step 10) count (cycle_witness new) 0 T ->
  counted (printed_step 10) (3 + count) (cycle_witness name) 0 T.
Proof.
  intros fresh later.
  eapply (first_counted _ _ _ 0 _ 0);
    [now apply printed_at_the_root, (printed_group _ _ _ _ _ _ _ _ new)|].
  eapply (first_counted _ _ _ 0 _ 0); [now apply printed_at_the_root, printed_slide|].
  eapply (first_counted _ _ _ 0 _ 0); [|exact later].
  now apply printed_at_the_root, printed_unzip.
Qed.

Lemma two_turns count T :
  counted (printed_step 10) count (cycle_witness 1) 0 T ->
  counted (printed_step 10) (6 + count) (cycle_witness 1) 0 T.
Proof. intros later. apply (one_turn 1 6), (one_turn 6 1), later; cbn; lia. Qed.

Lemma free_run_can_stop_early Q count more T total T' :
  counted (printed_step Q) (count + more) T total T' ->
  exists U, counted (printed_step Q) count T 0 U.
Proof.
  revert T total. induction count as [|count IH]; intros T total steps; [eauto using none_counted|].
  inversion steps as [|? ? cost next ? ? first rest]. destruct (IH _ _ rest) as (U & later).
  exists U. apply (first_counted _ _ _ 0 next 0); [now split; [|apply first] | assumption].
Qed.

Theorem printed_rules_cycle :
  exists Q T, 0 < Q /\ well_formed T /\ counted (printed_step Q) 6 T 0 T /\
    forall count, exists T', counted (printed_step Q) count T 0 T'.
Proof.
  exists 10, (cycle_witness 1). splits; [check.. | apply (two_turns 0), none_counted|].
  intros count. apply (free_run_can_stop_early _ _ (count * 5) _ 0 (cycle_witness 1)).
  replace (count + count * 5)%nat with (count * 6)%nat by lia.
  induction count as [|count IH]; [apply none_counted | exact (two_turns _ _ IH)].
Qed.
