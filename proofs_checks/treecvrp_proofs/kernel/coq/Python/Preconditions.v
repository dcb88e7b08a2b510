(** Each step's translated preconditions return True on the operands that the sweep has. *)

From TreeCVRP Require Export Python.WellFormed Generated.schedules_run.

(** A leaf that can lie in a pile. *)
Definition may_rest Q x := 0 <= leaf_length x /\ 0 < leaf_demand x < Q.

Section Preconditions.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma cascade_passes a b :
    0 <= a -> is_long_at Q a b -> apart [b] ->
    is_met (fun fuel => py_cascade_preconditions fuel (of_node Q b) (VInt a) (VInt Q)).
  Proof.
    intros. destruct (chains_hold Q_positive a [b]) as (? & ? & ? & ?%Forall_inv); auto.
    apply runs_returns. now execute.
  Qed.

  Lemma root_chain_passes b :
    is_long_at Q 0 b -> apart [b] ->
    is_met (fun fuel => py_root_chain_preconditions fuel (of_node Q b) (VInt Q)).
  Proof.
    intros. destruct (chains_hold Q_positive 0 [b]) as (? & ? & ? & ?%Forall_inv); auto; [lia|].
    apply runs_returns. now execute.
  Qed.

  Lemma sibling_chains_passes a b c :
    0 <= a -> is_long_at Q a b -> is_long_at Q a c -> apart [b; c] ->
    is_met (fun fuel => py_sibling_chains_preconditions fuel (VTuple [of_node Q b; of_node Q c])
                                                        (VInt a) (VInt Q)).
  Proof.
    intros. destruct (chains_hold Q_positive a [b; c]) as (? & ? & ? & both); auto.
    rewrite !Forall_cons_iff in both. unpack. apply runs_returns. now execute.
  Qed.

  (** For a step on the leaves T at depth a, whose other conditions are arithmetic. *)
  Ltac check_with T a :=
    assert (is_met (fun fuel => py_is_well_formed fuel (of_forest Q T) (VInt Q) (VInt a)))
      by (apply (is_well_formed_holds Q_positive);
          [lia | repeat (apply Forall_cons || apply Forall_nil); unfold signs in *; cbn; lia
          | first [now apply apart_tops | now repeat constructor]]);
    apply runs_returns; now execute.

  Lemma hang_passes name v d :
    0 < d ->
    is_met (fun fuel => py_hang_preconditions fuel (VInt name) (of_vertex v) (VInt d) (VInt Q)).
  Proof. intros. check_with (@nil node) 0. Qed.

  Lemma prune_passes x :
    0 <= leaf_length x -> leaf_demand x = 0 ->
    is_met (fun fuel => py_prune_preconditions fuel (of_leaf x) (VInt Q)).
  Proof. intros. check_with [Tip x] 0. Qed.

  Lemma peel_passes a x :
    0 <= a -> 0 <= leaf_length x -> Q <= leaf_demand x ->
    is_met (fun fuel => py_peel_preconditions fuel (of_leaf x) (VInt a) (VInt Q)).
  Proof. intros. check_with [Tip x] a. Qed.

  Lemma root_branch_passes x :
    0 <= leaf_length x -> 0 < leaf_demand x <= Q ->
    is_met (fun fuel => py_root_branch_preconditions fuel (of_leaf x) (VInt Q)).
  Proof. intros ? light. pose proof (traffic_one Q_positive _ light). check_with [Tip x] 0. Qed.

  Lemma unite_passes x y :
    0 <= leaf_length x -> 0 <= leaf_length y -> can_unite Q x y -> apart [Tip x; Tip y] ->
    is_met (fun fuel => py_unite_preconditions fuel (of_leaf x) (of_leaf y) (VInt Q)).
  Proof. unfold can_unite. intros. check_with [Tip x; Tip y] 0. Qed.

  Lemma group_passes name x y z :
    may_rest Q x -> may_rest Q y -> may_rest Q z -> can_group Q x y z ->
    apart [Tip x; Tip y; Tip z] ->
    is_met (fun fuel => py_group_preconditions fuel (VInt name)
                          (VTuple [of_leaf x; of_leaf y; of_leaf z]) (VInt Q)).
  Proof. unfold may_rest, can_group. intros. check_with [Tip x; Tip y; Tip z] 0. Qed.

  Lemma three_leaves_pass a x y z (three := VTuple [of_leaf x; of_leaf y; of_leaf z]) :
    0 <= a -> may_rest Q x -> may_rest Q y -> may_rest Q z ->
    2 * Q < leaf_demand x + leaf_demand y + leaf_demand z -> apart [Tip x; Tip y; Tip z] ->
    (is_near a x y z ->
     is_met (fun fuel => py_three_leaves_near_preconditions fuel three (VInt a) (VInt Q))) /\
    (~ is_near a x y z ->
     is_met (fun fuel => py_three_leaves_far_preconditions fuel three (VInt a) (VInt Q))).
  Proof.
    unfold may_rest, is_near, three. split; intros; check_with [Tip x; Tip y; Tip z] a.
  Qed.

  Lemma slide_passes a host x :
    is_long_at Q a host -> may_rest Q x -> can_slide Q host (Tip x) -> apart [host; Tip x] ->
    is_met (fun fuel => py_slide_preconditions fuel (of_node Q host) (of_leaf x) (VInt Q)).
  Proof.
    intros (long & branch) rests slides once. destruct host as [|name len T]; [discriminate|].
    apply (climbable_nodes Q_positive), Forall_inv in long as (? & good).
    2: from_tally once.
    specialize (good eq_refl). pose proof (cache_holds Q_positive _ good).
    assert (is_met (fun fuel => py_is_well_formed fuel
                                  (of_forest Q (Branch name len T :: Tip x :: T))
                                  (VInt Q) (VInt 0))).
    { apply (is_well_formed_holds Q_positive); [lia | |].
      - do 2 (constructor; [assumption || (unfold signs, may_rest in *; cbn; lia)|]). apply good.
      - apply counted_once. intros n. specialize (once n). cbn [map sum]. rewrite sum_map.
        pose proof (sum_le _ _ T (fun b _ => uses_top n b)). cbn in *. lia. }
    apply runs_returns. now execute.
  Qed.

  (** What lets a leaf slide into a chain also lets it unite with v^1. *)
  Lemma unite_passes_in_chain a chain inner first second x :
    is_long_at Q a chain -> label (children chain) = Some (Level inner first second) ->
    may_rest Q x -> can_slide Q chain (Tip x) -> apart [chain; Tip x] ->
    is_met (fun fuel => py_unite_preconditions fuel (of_leaf first) (of_leaf x) (VInt Q)).
  Proof.
    intros ([|? name len T ? ? ? labelled _ fits] & branch) same rests slides once; [discriminate|].
    cbn in same. rewrite labelled in same. injection same as -> -> ->.
    destruct (label_spec _ _ _ _ labelled) as (_ & ranked & _).
    pose proof (traffic_bounds Q_positive (sum demand_of T + leaf_demand x)) as room.
    unfold can_slide in slides. cbn in slides. rewrite slides, (label_sum _ labelled) in room.
    cbn in room. rewrite (level_traffic Q_positive _ _ _ fits) in room.
    pose proof (traffic_bounds Q_positive (demand_of inner)).
    apply unite_passes; unfold can_unite, level_fits, may_rest in *; try lia.
    intros n. specialize (once n). pose proof (label_sum (uses n) labelled). by_tally.
  Qed.

  Lemma splice_passes name len child :
    0 <= len -> signs child -> apart [child] ->
    is_met (fun fuel => py_splice_preconditions fuel (of_node Q (Branch name len [child]))
                                                (VInt Q)).
  Proof.
    intros. destruct (branch_holds Q_positive name len [child]); auto; [easy|].
    apply runs_returns. now execute.
  Qed.

  Lemma unzip_passes name len T (b := Branch name len T) :
    0 <= len -> T <> [] -> Forall signs T -> apart T -> can_unzip Q b ->
    is_met (fun fuel => py_unzip_preconditions fuel (of_node Q b) (VInt Q)).
  Proof.
    intros. destruct (branch_holds Q_positive name len T); auto.
    pose proof (can_unzip_returns Q name len T Q_positive). subst b.
    apply runs_returns. now execute.
  Qed.

  Lemma short_chain_passes a inner y z :
    0 <= a -> is_long_at Q a inner -> level_fits Q (demand_of inner) y z ->
    a <= leaf_length z <= leaf_length y -> apart [inner; Tip y; Tip z] ->
    is_met (fun fuel => py_short_chain_preconditions fuel (of_level Q (Level inner y z))
                                                     (VInt a) (VInt Q)).
  Proof.
    intros deep (long & branch) fits ranked once.
    destruct (level_leaves_light Q_positive _ _ _ fits) as ([] & []).
    pose proof (is_short_returns Q a (Level inner y z)) as short. cbn - [of_level] in short.
    rewrite branch, (proj2 (Z.leb_le _ _)) in short by lia.
    assert (is_met (fun fuel => py_is_well_formed fuel (of_level Q (Level inner y z))
                                                 (VInt Q) (VInt a))).
    { apply (is_well_formed_holds Q_positive _ [inner; Tip y; Tip z]); auto using apart_tops.
      constructor; [eauto using (climbable_signs Q_positive)|]. repeat constructor; cbn; lia. }
    assert (is_met (fun fuel => py_is_chain_level fuel (of_level Q (Level inner y z)) (VInt Q))).
    { eapply decides_true; [apply (is_chain_level_decides Q_positive)|].
      pose proof (chain_slack Q_positive _ _ long branch).
      split; [now destruct inner | split; [exact fits | unfold level_fits in fits; cbn; lia]]. }
    apply runs_returns. execute; cbn in *; easy || lia.
  Qed.

  (** ** The two lemmas that make cascades, which have preconditions of their own *)

  Lemma root_chain_checked b :
    is_long_at Q 0 b -> apart [b] ->
    returns (fun fuel => py_root_chain_checked fuel (of_node Q b) (VInt Q))
            (of_tour_set (cascade Q 0 b)).
  Proof.
    intros long once. pose proof (root_chain_passes b long once).
    pose proof (cascade_passes 0 b ltac:(lia) long once).
    pose proof (cascade_returns Q 0 b (proj1 long) (proj2 long)).
    apply runs_returns. now execute.
  Qed.

  Lemma sibling_chains_checked a b c :
    0 <= a -> is_long_at Q a b -> is_long_at Q a c -> apart [b; c] ->
    returns (fun fuel => py_sibling_chains_checked fuel (VTuple [of_node Q b; of_node Q c])
                                                   (VInt a) (VInt Q))
            (of_tour_set (sibling_chains Q a b c)).
  Proof.
    intros deep one other once. pose proof (sibling_chains_passes a b c deep one other once).
    pose proof (cascade_passes a b deep one ltac:(from_tally once)).
    pose proof (cascade_passes a c deep other ltac:(from_tally once)).
    pose proof (cascade_returns Q a b (proj1 one) (proj2 one)).
    pose proof (cascade_returns Q a c (proj1 other) (proj2 other)).
    apply runs_returns. execute. unfold of_tour_set. cbn [sibling_chains tours].
    now rewrite map_app.
  Qed.
End Preconditions.
