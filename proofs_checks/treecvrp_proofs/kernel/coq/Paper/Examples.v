(** Checking the paper's conditions on concrete trees. *)

From TreeCVRP Require Export Paper.Structure.

Ltac check_well_formed :=
  split; [repeat constructor; cbn; lia | apply Forall_forall; repeat constructor; cbn; lia].

Ltac check_long_chain := apply climbable_long_chain; [easy | repeat econstructor; easy | easy].

Ltac check_can_condense :=
  unfold can_condense, is_pruned; splits; [reflexivity | cbn; intuition now subst ..].

(** A chain is long if it hangs deep enough, whatever it is where it stands. *)
Lemma long_somewhere Q a b p : long_chain Q a b -> traffic Q (demand_of b) = p -> chain Q p b.
Proof. intros ((q & whole) & _) <-. now destruct (chain_shape whole) as (_ & _ & ->). Qed.

Ltac check_chain := apply (long_somewhere _ 100); [check_long_chain | reflexivity].

Ltac check_short :=
  split; [reflexivity|]; cbn; intros x member;
  decompose [or] member; try easy; match goal with same : _ = Tip x |- _ => now inversion same end.

Lemma chain_is_simplified Q a b : long_chain Q a b -> simplified Q [b].
Proof. intros ((p & whole) & _). now apply chain_shape in whole. Qed.

Lemma short_is_unsettled Q a b : traffic Q (demand_of b) <> 1 -> is_short a b -> ~ settled Q a b.
Proof. intros ? ? [|(_ & long)]; [easy | now inversion long]. Qed.

Ltac check_short_and_minimal :=
  split; [apply short_is_unsettled; [easy | check_short]|];
  apply Forall_forall; repeat (apply Forall_cons; [first [now left | right; check_long_chain]|]);
  constructor.

Ltac check :=
  cbv zeta; splits;
  lazymatch goal with
  | |- well_formed _ => check_well_formed
  | |- long_chain _ _ _ => check_long_chain
  | |- can_condense _ _ => check_can_condense
  | |- chain _ _ _ => check_chain
  | |- is_short _ _ => check_short
  | |- simplified _ _ => apply (chain_is_simplified _ 100); check_long_chain
  | |- minimally_unsettled _ _ _ => check_short_and_minimal
  | |- replaces _ _ _ _ _ => idtac
  | |- _ => now compute
  end.
