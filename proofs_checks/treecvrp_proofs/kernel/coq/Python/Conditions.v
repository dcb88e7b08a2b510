(** The tests that the steps' preconditions call decide the paper's conditions. *)

From TreeCVRP Require Export Python.Deciding Python.Steps Python.Cascade Paper.Chains.

Ltac decide_by_running :=
  apply runs_decides; execute; (eexists; split; [reflexivity|]).

Section Conditions.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma operation_tests_decide b guest x y z :
    decides (fun fuel => py_is_one_branch fuel (of_node Q b) (VInt Q)) (is_one_branch Q b) /\
    (is_branch b = true ->
     decides (fun fuel => py_can_unzip fuel (of_node Q b) (VInt Q)) (can_unzip Q b)) /\
    decides (fun fuel => py_can_group fuel (of_forest Q [Tip x; Tip y; Tip z]) (VInt Q))
            (can_group Q x y z) /\
    decides (fun fuel => py_can_unite fuel (of_leaf x) (of_leaf y) (VInt Q)) (can_unite Q x y) /\
    decides (fun fuel => py_can_slide fuel (of_node Q b) (of_node Q guest) (VInt Q))
            (can_slide Q b guest).
  Proof.
    splits.
    - decide_by_running. apply Z.eqb_eq.
    - destruct b; [discriminate|]. eexists. split; [now apply can_unzip_returns | apply Z.eqb_eq].
    - unfold can_group, of_forest. cbn [map of_node]. decide_by_running; lia.
    - unfold can_unite. decide_by_running; lia.
    - decide_by_running. apply Z.eqb_eq.
  Qed.

  Lemma leaf_tests_decide a x y z (three := of_forest Q [Tip x; Tip y; Tip z]) :
    decides (fun fuel => py_can_prune fuel (of_leaf x)) (leaf_demand x = 0) /\
    decides (fun fuel => py_can_peel fuel (of_leaf x) (VInt Q)) (Q <= leaf_demand x) /\
    decides (fun fuel => py_are_light_leaves fuel three (VInt Q))
            (is_light Q x /\ is_light Q y /\ is_light Q z) /\
    decides (fun fuel => py_exceed_two_loads fuel three (VInt Q))
            (2 * Q < leaf_demand x + leaf_demand y + leaf_demand z) /\
    decides (fun fuel => py_is_near fuel three (VInt a)) (is_near a x y z).
  Proof.
    unfold three, of_forest, is_light, is_near. cbn [map of_node]. splits; decide_by_running; lia.
  Qed.

  Lemma all_decides {A} (test : nat -> val -> option bool) (encode : A -> val)
      (P : A -> Prop) items :
    (forall x, In x items ->
       runs (fun fuel => test fuel (encode x)) (fun answer => answer = true <-> P x)) ->
    runs (fun fuel => Py.all (test fuel) (map encode items))
         (fun answer => answer = true <-> forall x, In x items -> P x).
  Proof.
    induction items as [|x items IH]; intros each; cbn [map Py.all]; [now execute|].
    run_step. eapply runs_weaken; [apply each; now left|]. intros [|] first.
    - eapply runs_weaken; [apply IH; auto with datatypes|]. intros answer ->. cbn.
      intuition (subst; auto).
    - execute. split; [easy|]. intros all. apply first, all, in_eq.
  Qed.

  Lemma shape_tests_decide (d : Z) b inner y z :
    decides (fun fuel => py_has_demand fuel (VInt d)) (0 < d) /\
    (is_branch b = true ->
     decides (fun fuel => py_can_splice fuel (of_node Q b)) (length (children b) = 1%nat)) /\
    decides (fun fuel => py_is_pruned fuel (of_node Q b)) (is_pruned b) /\
    decides (fun fuel => py_is_ranked fuel (of_top Q inner y z)) (leaf_length z <= leaf_length y).
  Proof.
    splits.
    - decide_by_running. lia.
    - destruct b; [discriminate|]. intros _. decide_by_running. rewrite map_length. cbn. lia.
    - apply runs_decides. execute.
      eapply runs_weaken; [apply (all_decides _ _ (fun x => 0 < leaf_demand x))|].
      + intros x _. execute. lia.
      + intros answer ?. execute. now exists answer.
    - unfold of_top. decide_by_running. lia.
  Qed.

  (** ** Long chains *)

  Definition light_if_leaf b := match b with Tip x => is_light Q x | _ => True end.

  (** The last part follows from the others in a chain, but the Python tests it at each level. *)
  Definition is_chain_level l :=
    light_if_leaf (inner l) /\ level_fits Q (demand_of (inner l)) (first_leaf l) (second_leaf l) /\
    (is_branch (inner l) = true ->
     2 * (leaf_demand (first_leaf l) + leaf_demand (second_leaf l)) <= 3 * Q).

  Lemma traffic_iff k d : traffic Q d = k <-> (k - 1) * Q < d <= k * Q.
  Proof. split; [intros <-; now apply traffic_bounds | now apply traffic_is]. Qed.

  Lemma is_chain_level_decides l :
    decides (fun fuel => py_is_chain_level fuel (of_level Q l) (VInt Q)) (is_chain_level l).
  Proof.
    destruct l as [b y z]. unfold is_chain_level, level_fits. cbn [inner first_leaf second_leaf].
    pose proof (traffic_bounds Q_positive (demand_of b)) as own.
    pose proof (traffic_iff (traffic Q (demand_of b)) (demand_of b + leaf_demand y)) as with_first.
    pose proof (traffic_iff (traffic Q (demand_of b)) (demand_of b + leaf_demand z)) as with_second.
    pose proof (traffic_iff (traffic Q (demand_of b) + 1)
                            (demand_of b + leaf_demand y + leaf_demand z)) as with_both.
    destruct b; unfold of_level; cbn [inner first_leaf second_leaf of_node demand_of] in *;
      decide_by_running; cbn [light_if_leaf is_branch]; unfold is_light;
      rewrite ?Z.eqb_eq, ?Z.add_0_l in *; lia.
  Qed.

  (** Whether the last level has a leaf as its inner child; [above] if there are no levels. *)
  Definition ends_in_leaf (falling : list (level * Z)) above :=
    fold_left (fun _ l => negb (is_branch (inner (fst l)))) falling above.

  Definition level_is_short (l : level * Z) :=
    is_branch (inner (fst l)) && (snd l <=? leaf_length (second_leaf (fst l))).

  Definition is_chain_by_levels a b :=
    Forall (fun l => is_chain_level (fst l)) (levels a b) /\
    ends_in_leaf (levels a b) (negb (is_branch b)) = true.

  Lemma is_chain_loop falling : forall above,
    runs (fun fuel => Py.for_loop (py_is_chain_loop1 fuel (VInt Q)) (map (of_level_at Q) falling)
                                  (of_label Q above))
         (fun outcome =>
            let fit := Forall (fun l => is_chain_level (fst l)) falling in
            let in_leaf l :=
              match l with Some l => negb (is_branch (inner l)) | None => false end in
            (outcome = inr (VBool false) /\ ~ fit) \/
            exists lowest, outcome = inl (of_label Q lowest) /\ fit /\
                           in_leaf lowest = ends_in_leaf falling (in_leaf above)).
  Proof.
    induction falling as [|[l a] lower IH]; intros above; cbn [map].
    - execute. right. now exists above.
    - destruct (is_chain_level_decides l) as ([|] & tested & fits); execute; cbn [fst].
      + eapply runs_weaken; [apply (IH (Some l))|]. cbv zeta. setoid_rewrite Forall_cons_iff.
        intros ? [|(lowest & ?)]; [left | right; exists lowest]; cbn; tauto.
      + left. rewrite Forall_cons_iff. cbn. intuition discriminate.
  Qed.

  Lemma is_chain_decides b :
    decides (fun fuel => py_is_chain fuel (of_node Q b) (VInt Q))
            (is_branch b = true /\ is_chain_by_levels 0 b).
  Proof.
    apply runs_decides. execute. eapply runs_weaken; [apply (is_chain_loop _ None)|].
    unfold is_chain_by_levels. cbv zeta.
    assert (is_branch b = true /\ ends_in_leaf (levels 0 b) (negb (is_branch b)) = true <->
            ends_in_leaf (levels 0 b) false = true)
              by (destruct b; cbn [is_branch negb]; now split).
    intros ? [(-> & ?)|([lowest|] & -> & ? & ends)]; execute; (eexists; split; [reflexivity|]);
      rewrite ?node_is_leaf, ?ends; cbn [of_label Py.is_none negb]; intuition congruence.
  Qed.

  Lemma climbable_by_levels b : forall a a',
    nonnegative [b] ->
    climbable Q a b <->
    light_if_leaf b /\ is_chain_by_levels a' b /\ existsb level_is_short (levels a b) = false.
  Proof.
    unfold is_chain_by_levels.
    induction b as [x|name length siblings IH] using node_induction; intros a a' signs.
    { apply nonnegative_cons in signs. cbn in *.
      split; [inversion 1; auto | intros; now constructor]. }
    destruct (label siblings) as [[lower first second]|] eqn:labelled.
    2: { cbn [levels]. rewrite labelled. split; [inversion 1; congruence | easy]. }
    rewrite !(levels_unfold _ _ _ labelled), Forall_cons_iff.
    pose proof (proj1 (label_spec _ _ _ _ labelled)) as order.
    rewrite nonnegative_branch, (nonnegative_permutation order) in signs.
    destruct signs as (? & (signs & two)%(nonnegative_app [lower])).
    rewrite !nonnegative_cons in two. rewrite order in IH.
    apply Forall_inv in IH. specialize (IH (a + length) (a' + length) signs).
    cbn [existsb]. rewrite orb_false_iff. unfold is_chain_level at 1, level_is_short at 1.
    cbn [ends_in_leaf fold_left fst snd inner first_leaf second_leaf light_if_leaf]. split.
    - inversion_clear 1 as [|? ? ? ? ? ? ? same climbs fits _ _ long].
      rewrite labelled in same. injection same as <- <- <-.
      pose proof (chain_slack Q_positive _ _ climbs). apply IH in climbs.
      splits; try tauto; unfold level_fits in fits; clear IH climbs two;
        destruct (is_branch lower); lia.
    - intros. apply (climbable_level _ _ _ _ _ _ _ _ labelled); try tauto.
      clear IH two. destruct (is_branch lower); cbn in *; lia.
  Qed.

  Lemma any_short_returns (test : nat -> val -> option bool) falling :
    (forall l, returns (fun fuel => test fuel (of_level_at Q l)) (level_is_short l)) ->
    returns (fun fuel => Py.any (test fuel) (map (of_level_at Q) falling))
            (existsb level_is_short falling).
  Proof.
    intros each. induction falling as [|l lower IH]; [now exists O|].
    apply runs_returns. cbn. run_step. eapply runs_call; [apply each|].
    destruct (level_is_short l); now execute.
  Qed.

  Theorem is_long_chain_decides a b :
    well_formed [b] ->
    decides (fun fuel => py_is_long_chain fuel (of_node Q b) (VInt a) (VInt Q)) (long_chain Q a b).
  Proof.
    intros (_ & signs).
    assert (long_chain Q a b <-> (is_branch b = true /\ is_chain_by_levels 0 b) /\
                                 existsb level_is_short (levels a b) = false) as by_levels.
    { pose proof (climbable_by_levels b a 0 signs).
      pose proof (long_chain_climbable Q_positive b a signs).
      pose proof (climbable_long_chain Q_positive a b).
      destruct b; cbn [light_if_leaf is_branch] in *; intuition discriminate. }
    destruct (is_chain_decides b) as ([|] & tested & whole); apply runs_decides; execute.
    - eapply runs_call; [apply any_short_returns|].
      + intros [l depth]. pose proof (is_short_returns Q depth l). apply runs_returns. now execute.
      + execute. eexists. split; [reflexivity|]. rewrite negb_true_iff. tauto.
    - eexists. split; [reflexivity|]. intuition discriminate.
  Qed.

  Lemma are_long_chains_decides a T :
    well_formed T ->
    decides (fun fuel => py_are_long_chains fuel (of_forest Q T) (VInt a) (VInt Q))
            (forall b, In b T -> long_chain Q a b).
  Proof.
    intros formed. apply runs_decides. execute.
    eapply runs_weaken; [apply (all_decides _ _ (long_chain Q a))|].
    - intros b (earlier & later & ->)%in_split.
      apply (@well_formed_parts _ [b] (earlier ++ later)) in formed as (formed & _);
        [|symmetry; apply (Permutation_middle earlier later b)].
      destruct (is_long_chain_decides a b formed) as (? & ? & ?). now execute.
    - intros answer ?. execute. now exists answer.
  Qed.
End Conditions.
