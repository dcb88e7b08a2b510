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

  (** A 1-branch is condensed and takes one tour; a long chain takes its cascade. *)
  Lemma settled_root_sequence T :
    well_formed T ->
    (forall b, In b T -> can_condense Q b \/ climbable Q 0 b /\ is_branch b = true) ->
    exists total, sequence (safe_or_approximate Q) T total [].
  Proof.
    induction T as [|b T IH]; intros formed settled; [exists 0; constructor|].
    destruct IH as (total & later); [|auto with datatypes|].
    { apply (well_formed_parts (part := [b]) (Permutation_refl _) formed). }
    destruct (settled b (in_eq _ _)) as [one|(long & branch)]; eexists.
    - assert (condensed : safe Q (b :: T) (Tip (condense b) :: T)).
      { apply (condense_safe Q_positive b one 0 _ _ formed (first_replaced [_] [_] T)).
        intros name [<-|[]] _. rewrite names_cons. now left. }
      eapply first_step; [left; split; [exact condensed | reflexivity]|].
      eapply first_step; [right | exact later]. eexists. split; [|reflexivity].
      apply exact_is_four_thirds, (root_branch_approximate Q_positive (condense b));
        [apply condensed | apply one | apply condensed | exact (first_replaced [_] [] T)].
    - eapply first_step; [right | exact later]. eexists. split; [|reflexivity].
      exact (root_chain_approximate b long branch _ _ formed (first_replaced [_] [] T)).
  Qed.

  Theorem settled_root_within_four_thirds T :
    well_formed T ->
    (forall b, In b T -> can_condense Q b \/ climbable Q 0 b /\ is_branch b = true) ->
    exists ts, solves Q ts T /\ 3 * tours_cost T ts <= 4 * sum (bound Q) T.
  Proof.
    intros formed (total & steps)%(settled_root_sequence _ formed).
    destruct (any_order Q_positive _ _ _ formed steps eq_refl) as (? & ts & ? & ?).
    exists ts. split; [assumption | lia].
  Qed.
End ChainTours.
