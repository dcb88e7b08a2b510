(** Lemmas 4, 5 and 7: long chains are resolved at the root and in sibling pairs. *)

From TreeCVRP Require Export Paper.Cascade Paper.LeafTours.
From TreeCVRP Require Import Paper.AnyOrder Paper.Safety.

Section ChainTours.
  Context {Q : Z} (Q_positive : 0 < Q).

  (** Lemma 4. *)
  Theorem root_chain_approximate b :
    climbable Q 0 b -> is_branch b = true -> approximate_anywhere 4 3 Q 0 [b] (cascade Q 0 b).
  Proof.
    intros long branch. pose proof (climbable_demand Q_positive _ _ long).
    pose proof (cascade_budget Q_positive _ _ long branch).
    apply (approximate_by_drop 0); [lia | lia | now apply cascade_sound|..];
      unfold guaranteed_drop; cbn in *; lia.
  Qed.

  (** Lemma 5. Each chain's slack is under Q/2, so the two hold p + p' - 1 full loads. *)
  Theorem sibling_chains_approximate a b b' :
    climbable Q a b -> is_branch b = true -> climbable Q a b' -> is_branch b' = true ->
    approximate_anywhere 4 3 Q a [b; b'] (sibling_chains Q a b b').
  Proof.
    intros long branch long' branch'.
    pose proof (chain_slack Q_positive _ _ long branch).
    pose proof (chain_slack Q_positive _ _ long' branch').
    pose proof (cascade_budget Q_positive _ _ long branch).
    pose proof (cascade_budget Q_positive _ _ long' branch').
    apply (approximate_by_drop (traffic Q (demand_of b) + traffic Q (demand_of b') - 1));
      [lia | lia | apply (sound_among_both [b] [b']); now apply cascade_sound|..];
      unfold guaranteed_drop; cbn in *; lia.
  Qed.

  (** ** Lemma 7 *)

  Lemma first_replaced before after T : replaces before after 0 (before ++ T) (after ++ T).
  Proof. now apply replaces_here with T. Qed.
End ChainTours.
