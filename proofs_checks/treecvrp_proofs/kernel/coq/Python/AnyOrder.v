(** Every enabled step is one that Lemma 2 allows. *)

From TreeCVRP Require Export Python.Lemmas Python.Encoding Paper.AnyOrder PythonSteps.

(** The step returned this value, and by its tie it returns that of its model. *)
Ltac result_is model :=
  match goal with
  | returned : returns _ _ |- _ =>
      assert_fails (constr_eq returned model);
      apply (returns_unique _ _ _ model), of_tour_set_injective in returned; subst
  end.

Lemma names_lengthen extra T : names (map (lengthen extra) T) = names T.
Proof.
  induction T as [|b T IH]; [reflexivity|]. cbn [map]. rewrite !names_cons, IH. now destruct b.
Qed.

Section AnyOrder.
  Context (Q : Z) (Q_positive : 0 < Q).

  Lemma operation_is_safe used before after :
    operation Q used before after -> incl (names before) used ->
    safe_anywhere Q before after /\
    forall name, In name (names after) -> In name used -> In name (names before).
  Proof.
    intros rule in_use. destruct rule.
    - split; [apply hang_leaf_safe; [easy | intros ->; cbn in in_use; auto with datatypes]|].
      cbn. intuition congruence.
    - split; [now apply prune_safe | easy].
    - split; [now apply splice_safe|]. rewrite (names_cons b).
      change [lengthen _ _] with (map (lengthen (stem b)) [child]). rewrite names_lengthen.
      replace [child] with (children b). auto with datatypes.
    - split; [now apply condense_safe|]. rewrite (names_cons b). cbn. tauto.
    - split; [now apply unzip_safe|]. unfold unzip. rewrite names_lengthen, names_cons.
      auto with datatypes.
    - split; [apply group_safe; auto | cbn; intuition congruence].
    - split; [now apply unite_safe | cbn; tauto].
    - split; [now apply slide_safe|]. unfold slide.
      rewrite names_branch, names_app, (names_cons host). auto.
  Qed.

  Lemma service_is_approximate a before step set T T' :
    service Q a before step -> returns step (of_tour_set set) -> well_formed T ->
    replaces before (map Tip (left_over set)) a T T' -> approximate 4 3 Q set T T'.
  Proof.
    intros rule returned formed change.
    assert (operands : well_formed before) by now apply (replaces_well_formed_before change).
    destruct rule; try subst a.
    - result_is (peel_returns Q a x Q_positive).
      now apply exact_is_four_thirds, (peel_approximate Q_positive a x).
    - destruct (py_three_leaves_near_approximate Q Q_positive a x y z) as (? & tie & _ & local);
        try assumption. result_is tie. auto.
    - destruct (py_three_leaves_far_approximate Q Q_positive a x y z) as (? & tie & _ & local);
        try assumption. result_is tie. auto.
    - result_is (short_chain_returns Q a (of_node Q inner) y z).
      apply (short_chain_approximate Q_positive a y z); auto; lia.
    - destruct (py_sibling_chains_approximate Q Q_positive a b b') as (? & tie & _ & local);
        try assumption. result_is tie. auto.
    - destruct (py_root_chain_approximate Q Q_positive b) as (? & tie & _ & local);
        try assumption. result_is tie. auto.
    - result_is (root_branch_returns Q x).
      now apply exact_is_four_thirds, (root_branch_approximate Q_positive x).
  Qed.

  Lemma enabled_step_is_allowed T cost T' :
    well_formed T -> enabled_step Q T cost T' -> safe_or_approximate Q T cost T'.
  Proof.
    intros formed (a & before & after & change & [(rule & ->)|(set & -> & -> & rule)]).
    - destruct (operation_is_safe _ _ _ rule (replaces_keeps_names change)) as (local & fresh).
      left. split; [now apply (local a) | reflexivity].
    - right. exists set. split; [|reflexivity]. destruct rule as [(step & ? & ?)|pays].
      + eauto using service_is_approximate.
      + now apply (paying_locally_is_approximate _ _ _ _ Q_positive pays).
  Qed.
End AnyOrder.

Lemma enabled_steps_routes I T total last :
  valid I -> is_working_tree I T ->
  sequence (enabled_step (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. intros I_valid. now apply any_order_routes_of, enabled_step_is_allowed, I_valid. Qed.
