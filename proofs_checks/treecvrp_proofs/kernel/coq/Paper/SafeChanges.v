(** Two kinds of change that are safe anywhere: those that keep each demand at its leaf, and those
    that merge some siblings into one leaf. *)

From TreeCVRP Require Export Paper.Replacement.
From TreeCVRP Require Import Paper.Sharing.

Section SafeChanges.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma replaces_keeps_lower_bound {before after a T T'} :
    replaces before after a T T' -> sum demand_of after = sum demand_of before ->
    sum (bound Q) after = sum (bound Q) before -> sum (bound Q) T' = sum (bound Q) T.
  Proof.
    intros change ? ?. pose proof (guaranteed_drop_exact 0 change Q_positive) as drop.
    unfold guaranteed_drop in drop. lia.
  Qed.

  (** If the demand stays where it is, the same tours solve both trees. *)
  Lemma safe_with_same_tours before after :
    (forall name, demand_at after name = demand_at before name) ->
    sum demand_of after = sum demand_of before -> sum (bound Q) after = sum (bound Q) before ->
    (well_formed before -> well_formed after) ->
    (forall a T T' ts, replaces before after a T T' -> well_formed T -> solves Q ts T' ->
       tours_cost T ts <= tours_cost T' ts) ->
    safe_anywhere Q before after.
  Proof.
    intros same_places same_demand same_bound formed_after cheaper a T T' formed change fresh.
    destruct (replaces_well_formed_before change formed) as (?%formed_after & _).
    unfold safe.
    splits; [eauto using replaces_well_formed | eauto using replaces_keeps_lower_bound|].
    intros ts solved. exists ts. split; [|eauto].
    destruct solved as (sound & exact). split; [assumption|]. intros name. rewrite <- exact.
    pose proof (replaces_leaf_sum (fun x => when (leaf_name x =? name) (leaf_demand x)) change).
    specialize (same_places name). unfold demand_at in *. lia.
  Qed.

  Lemma safe_rearrangement before after :
    (forall name, demand_at after name = demand_at before name) ->
    sum demand_of after = sum demand_of before -> sum (bound Q) after = sum (bound Q) before ->
    (well_formed before -> well_formed after) ->
    (well_formed before -> forall visited, needs_no_more visited before visited after) ->
    safe_anywhere Q before after.
  Proof.
    intros ? ? ? ? local. apply safe_with_same_tours; [assumption..|].
    intros a T T' ts change formed solved. apply (tours_cost_le solved). intros t _.
    destruct (replaces_well_formed_before change formed) as (? & _).
    apply (replaces_needs_no_more _ _ change formed); auto.
  Qed.

  (** ** Merging *)

  Section Merging.
    Context {before : forest} {merged : leaf} {a : Z} {T T' : forest}.
    Hypothesis change : replaces before [Tip merged] a T T'.
    Hypothesis formed : well_formed T.
    Hypothesis holds_all_demand : leaf_demand merged = sum demand_of before.
    Hypothesis has_all_length : leaf_length merged = sum stem (all_nodes before).

    Definition new_name name :=
      if in_dec Z.eq_dec name (names before) then leaf_name merged else name.

    Lemma new_name_within x : In x (all_leaves before) -> new_name (leaf_name x) = leaf_name merged.
    Proof. intros ?%leaf_name_in_names. unfold new_name. now destruct in_dec. Qed.

    Lemma new_name_elsewhere name : ~ In name (names before) -> new_name name = name.
    Proof. unfold new_name. now destruct in_dec. Qed.

    Lemma merged_demand_at name :
      demand_at T' name =
      sum (fun x => when (new_name (leaf_name x) =? name) (leaf_demand x)) (all_leaves T).
    Proof.
      set (old := fun x => when (leaf_name x =? name) (leaf_demand x)).
      set (new := fun x => when (new_name (leaf_name x) =? name) (leaf_demand x)).
      assert (differ_locally : sum (fun x => new x + -1 * old x) (all_leaves T) =
                               sum (fun x => new x + -1 * old x) (all_leaves before)).
      { apply (replaces_local_sum _ change formed). intros x elsewhere. unfold new, old.
        rewrite new_name_elsewhere by assumption. lia. }
      assert (gathered : sum new (all_leaves before) = old merged).
      { unfold new, old. erewrite sum_ext by (intros x ->%new_name_within; reflexivity).
        rewrite holds_all_demand, demand_by_leaves.
        compare_cases; [reflexivity | now apply sum_zero]. }
      rewrite <- !sum_add, <- !sum_scale in differ_locally.
      pose proof (replaces_leaf_sum old change) as rest. cbn in rest.
      unfold demand_at. fold old. lia.
    Qed.

    (** The merged leaf's edge pays for every edge that it replaces. *)
    Lemma merged_reach visited : reach (fun name => visited (new_name name)) T <= reach visited T'.
    Proof.
      apply (replaces_needs_no_more _ _ change formed); [now intros name ->%new_name_elsewhere|].
      destruct (replaces_well_formed_before change formed) as ((_ & signs) & _).
      unfold needs_no_more. cbn [all_leaves leaves_of app]. change (reach visited [Tip merged])
        with (when (hits visited [merged]) (leaf_length merged) + 0).
      cbn [hits existsb]. destruct (visited (leaf_name merged)) eqn:stop; cbn [orb when].
      - split; [reflexivity|]. rewrite has_all_length, Z.add_0_r. apply sum_le.
        intros b (? & _)%signs. now destruct hits.
      - enough (missed : hits (fun name => visited (new_name name)) (all_leaves before) = false)
          by now rewrite missed, reach_missed.
        apply not_true_is_false. intros (x & same%new_name_within & ?)%hits_iff. congruence.
    Qed.

    Definition unit_tour (units : list leaf) := Tour 1 (map (fun x => (x, 1)) units).

    Lemma merged_solution new :
      solves Q new T' -> exists old, solves Q old T /\ tours_cost T old <= tours_cost T' new.
    Proof.
      intros solved. pose proof formed as (_ & signs).
      unshelve epose proof (share_out (all_leaves T) leaf_demand (fun x => new_name (leaf_name x))
                              (fun units => 2 * reach (visits (unit_tour units)) T)
                              _ merged_demand_at _ solved) as (loads & fit & exact & cheaper).
      - eauto using nonnegative_leaf.
      - intros units visited stops_home. apply Z.mul_le_mono_nonneg_l; [lia|].
        rewrite <- merged_reach. apply fewer_stops_need_no_more; [exact signs|].
        intros name _ (x & amount & (y & [= -> _] & ?%stops_home)%in_map_iff & <-)%visits_iff.
        tauto.
      - exists (map unit_tour loads). split; [split|].
        + intros t (units & <- & (? & _)%fit)%in_map_iff. unfold load. cbn.
          rewrite sum_map, Forall_map, Forall_forall. now splits.
        + intros name. unfold delivered, demand_at. rewrite sum_map, Z.add_0_r.
          erewrite sum_ext by (intros; symmetry; apply when_scale). rewrite <- exact.
          apply sum_ext. intros units _. cbn. now rewrite sum_map, Z.mul_1_l.
        + rewrite tours_cost_by_reach, sum_map. erewrite sum_ext; [exact cheaper|].
          intros. apply Z.mul_1_l.
    Qed.
  End Merging.

  Lemma safe_merge before merged :
    leaf_demand merged = sum demand_of before -> leaf_length merged = sum stem (all_nodes before) ->
    (well_formed before -> bound Q (Tip merged) = sum (bound Q) before) ->
    safe_anywhere Q before [Tip merged].
  Proof.
    intros demand length same_bound a T T' formed change fresh.
    destruct (replaces_well_formed_before change formed) as (formed_before & _).
    specialize (same_bound formed_before). destruct formed_before as (_ & signs).
    unfold safe. splits.
    - apply (replaces_well_formed change formed); [|assumption].
      split; [repeat constructor; easy|]. intros b [<-|[]]. cbn. rewrite demand, length.
      split; [apply sum_nonneg; apply signs | exact (nonnegative_demand _ signs)].
    - apply (replaces_keeps_lower_bound change); cbn [sum demand_of]; lia.
    - exact (merged_solution change formed demand length).
  Qed.
End SafeChanges.
