(** Prune, splice and the paper's five operations are safe, anywhere in any tree. *)

From TreeCVRP Require Export Paper.SafeChanges.

(** ** Longer stems *)

Lemma lengthen_parts extra b :
  name_of (lengthen extra b) = name_of b /\ stem (lengthen extra b) = stem b + extra /\
  children (lengthen extra b) = children b /\ demand_of (lengthen extra b) = demand_of b.
Proof. now destruct b. Qed.

Lemma lengthen_well_formed extra T :
  0 <= extra -> well_formed T -> well_formed (map (lengthen extra) T).
Proof.
  intros sign (distinct & signs). split.
  - enough (names (map (lengthen extra) T) = names T) as -> by assumption. clear.
    induction T as [|b T IH]; [reflexivity|]. cbn [map]. rewrite !names_cons, IH. now destruct b.
  - clear distinct. change (nonnegative (map (lengthen extra) T)). change (nonnegative T) in signs.
    induction T as [|b T IH]; [assumption|]. cbn [map]. rewrite nonnegative_cons in *.
    destruct (lengthen_parts extra b) as (_ & -> & -> & ->). intuition lia.
Qed.

Lemma lengthen_hits visited extra b :
  hits visited (leaves_of (lengthen extra b)) = hits visited (leaves_of b).
Proof. now destruct b. Qed.

(** A vehicle that stops below the deleted vertex crosses at least one copy of its stem. *)
Lemma lengthen_reach visited extra T :
  0 <= extra ->
  hits visited (all_leaves (map (lengthen extra) T)) = hits visited (all_leaves T) /\
  when (hits visited (all_leaves T)) extra + reach visited T <=
  reach visited (map (lengthen extra) T).
Proof.
  intros sign. induction T as [|b T (same & IH)]; [easy|].
  cbn [map]. rewrite !hits_cons, !reach_cons, lengthen_hits, same.
  destruct (lengthen_parts extra b) as (_ & -> & -> & _). split; [reflexivity|].
  destruct (hits visited (leaves_of b)), (hits visited (all_leaves T)); cbn [when orb] in *; lia.
Qed.

Section Safety.
  Context {Q : Z} (Q_positive : 0 < Q).

  Theorem prune_safe x : leaf_demand x = 0 -> safe_anywhere Q [Tip x] [].
  Proof.
    intros empty. assert (nothing : well_formed []) by (split; [constructor | easy]).
    apply (safe_with_same_tours Q_positive); cbn; rewrite ?empty.
    - intros name. now compare_cases.
    - reflexivity.
    - rewrite (traffic_zero Q_positive). lia.
    - auto.
    - intros a T T' ts change formed. now apply (left_over_costs_no_more (left := []) change).
  Qed.

  Theorem unzip_safe b : is_branch b = true -> can_unzip Q b -> safe_anywhere Q [b] (unzip b).
  Proof.
    destruct b as [|name length inside]; [discriminate|]. unfold can_unzip, unzip.
    cbn [stem children demand_of]. intros _ traffics. apply (safe_rearrangement Q_positive).
    - intros place. unfold demand_at. cbn. rewrite app_nil_r, !sum_flat_map, sum_map.
      apply sum_ext. now intros [] _.
    - cbn. rewrite sum_map, Z.add_0_r. apply sum_ext. now intros [] _.
    - cbn. rewrite traffics, sum_map, sum_scale, sum_add, Z.add_0_r.
      apply sum_ext. intros [] _; cbn; lia.
    - intros (? & ?)%well_formed_inside. now apply lengthen_well_formed.
    - intros (sign & _)%well_formed_inside visited. unfold needs_no_more.
      destruct (lengthen_reach visited length inside sign) as (-> & ?).
      rewrite hits_cons, reach_cons, orb_false_r. change (reach _ []) with 0.
      cbn [leaves_of stem children]. split; [auto | lia].
  Qed.

  Theorem splice_safe b child :
    children b = [child] -> safe_anywhere Q [b] [lengthen (stem b) child].
  Proof.
    destruct b as [|name length inside]; [discriminate|]. cbn. intros ->.
    apply (unzip_safe (Branch name length [child])); [reflexivity|].
    unfold can_unzip. cbn. now rewrite !Z.add_0_r.
  Qed.

  (** The new vertex needs a name of its own. The condition on the demands serves the algorithm's
      progress; safety does not depend on it. *)
  Theorem group_safe name x y z :
    ~ In name (names [Tip x; Tip y; Tip z]) ->
    safe_anywhere Q [Tip x; Tip y; Tip z] [group name x y z].
  Proof.
    intros fresh. apply (safe_rearrangement Q_positive); [reflexivity | cbn; lia | cbn; lia|..].
    - intros (distinct & signs). split; [now constructor|].
      now apply (nonnegative_branch name 0 [Tip x; Tip y; Tip z]).
    - intros _ visited. split; [auto|]. rewrite (reach_cons _ (group _ _ _ _)).
      change (reach _ []) with 0. cbn [group stem children]. destruct hits; cbn [when]; lia.
  Qed.

  Theorem hang_leaf_safe name x : name <> leaf_name x -> safe_anywhere Q [Tip x] [hang_leaf name x].
  Proof.
    intros fresh. apply (safe_rearrangement Q_positive); [reflexivity | cbn; lia|..].
    - cbn. rewrite !Z.add_0_r. lia.
    - intros (_ & (? & ? & _)%nonnegative_cons). cbn in *.
      split; [|apply Forall_forall]; repeat constructor; cbn; lia.
    - intros _ visited. split; [auto|]. cbn. destruct (visited _); cbn; lia.
  Qed.

  Theorem slide_safe host guest :
    is_branch host = true -> can_slide Q host guest ->
    safe_anywhere Q [host; guest] [slide host guest].
  Proof.
    destruct host as [|name length inside]; [discriminate|]. unfold can_slide, slide.
    cbn [name_of stem children demand_of]. intros _ same_traffic.
    assert (same_leaves : all_leaves [Branch name length (inside ++ [guest])] =
                          all_leaves [Branch name length inside; guest])
      by (cbn; now rewrite flat_map_app, app_nil_r).
    apply (safe_rearrangement Q_positive).
    - intros place. unfold demand_at. now rewrite same_leaves.
    - now rewrite !demand_by_leaves, same_leaves.
    - cbn. rewrite !sum_app. cbn. rewrite !Z.add_0_r, same_traffic. lia.
    - intros (distinct & signs). split.
      + rewrite names_branch, names_app. now rewrite names_cons in distinct.
      + apply nonnegative_cons in signs. apply nonnegative_branch. rewrite nonnegative_app.
        cbn [stem children] in signs. tauto.
    - intros (_ & (sign & _)%nonnegative_cons) visited. split; [now rewrite same_leaves|].
      rewrite !(reach_cons _ (Branch _ _ _)). change (reach _ []) with 0.
      cbn [stem children leaves_of] in *. rewrite reach_app, hits_app.
      destruct (hits visited (all_leaves inside)), (hits visited (all_leaves [guest]));
        cbn [when orb]; lia.
  Qed.

  Theorem unite_safe x y : can_unite Q x y -> safe_anywhere Q [Tip x; Tip y] [Tip (unite x y)].
  Proof.
    unfold can_unite. intros fits. apply (safe_merge Q_positive); cbn; [lia..|].
    rewrite !(traffic_one Q_positive); lia.
  Qed.

  (** In a pruned forest that one vehicle can serve, every edge has traffic 1. *)
  Lemma one_vehicle_bound T :
    (forall x, In x (all_leaves T) -> 0 < leaf_demand x) ->
    (forall name length, ~ In (Branch name length []) (all_nodes T)) ->
    (T = [] \/ 0 < sum demand_of T) /\
    (sum demand_of T <= Q -> sum (bound Q) T = 2 * sum stem (all_nodes T)).
  Proof.
    induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      [now auto|..]; cbn; try setoid_rewrite in_app_iff; intros pruned full.
    - destruct IH as (later & IH); [auto | intros ? ? ?; eapply full; eauto|].
      assert (0 <= sum demand_of T) by (destruct later as [->|]; cbn; lia).
      specialize (pruned x (or_introl eq_refl)). split; [lia|]. intros fits.
      rewrite (traffic_one Q_positive); lia.
    - destruct IH as (later & IH); [auto | intros ? ? ?; eapply full; eauto|].
      assert (0 <= sum demand_of T) by (destruct later as [->|]; cbn; lia).
      destruct IH_inside as ([->|] & IH_inside);
        [auto | intros ? ? ?; eapply full; eauto | now edestruct full; left|].
      split; [lia|]. intros fits. rewrite sum_app, (traffic_one Q_positive); lia.
  Qed.

  Theorem condense_safe b : can_condense Q b -> safe_anywhere Q [b] [Tip (condense b)].
  Proof.
    intros (one & pruned & full). unfold is_one_branch in one.
    apply (safe_merge Q_positive); [cbn; lia | cbn; now rewrite app_nil_r | intros _].
    pose proof (traffic_bounds Q_positive (demand_of b)) as light. rewrite one in light.
    destruct (one_vehicle_bound [b]) as (_ & ->); cbn; rewrite ?app_nil_r, ?one; auto; lia.
  Qed.
End Safety.
