(** The tests of names, signs and caches return True on the branches that the sweep has. *)

From TreeCVRP Require Export Python.Conditions Sweep.Names.

Notation is_met call := (returns call (VBool true)).

(** Neither the stem nor the demand is negative. *)
Definition signs b := 0 <= stem b /\ 0 <= demand_of b.

Lemma counted_once names : (forall n, sum (named n) names <= 1) -> NoDup names.
Proof.
  induction names as [|name others IH]; intros once; constructor.
  - intros again%(term_le_sum (named name)); auto using named_nonneg. specialize (once name).
    cbn in once. unfold named at 1 in once. unfold named at 1 in again.
    rewrite Z.eqb_refl in *. cbn in *. lia.
  - apply IH. from_tally once.
Qed.

Lemma uses_counts_nodes n T : sum (named n) (names T) = sum (uses n) T.
Proof.
  unfold names. rewrite sum_map, sum_flat_map. apply sum_ext. intros b _.
  induction b as [|name length inside IH] using node_induction; cbn; [lia|].
  rewrite sum_flat_map. f_equal. apply sum_ext, Forall_forall, IH.
Qed.

Lemma apart_names T : apart T -> NoDup (names T).
Proof. intros once. apply counted_once. intros. now rewrite uses_counts_nodes. Qed.

Lemma apart_tops T : apart T -> NoDup (map name_of T).
Proof.
  intros once. apply counted_once. intros n. rewrite sum_map, <- (once n).
  apply sum_le. auto using uses_top.
Qed.

(** A loop that files each name in a dictionary, and goes on as long as the name is new. *)
Lemma names_loop {R} Q (body : nat -> val -> val -> option (Py.turn val R))
    (post : _ -> Prop) T :
  (forall b seen, In b T -> Py.contains (VInt (name_of b)) (VDict seen) = Some false ->
     returns (fun fuel => body fuel (of_node Q b) (VDict seen))
             (Py.Next (VDict ((name_of b, VBool true) :: seen)))) ->
  NoDup (map name_of T) -> (forall seen, post (inl seen)) ->
  runs (fun fuel => Py.for_loop (body fuel) (map (of_node Q) T) (VDict [])) post.
Proof.
  intros each once ends.
  assert (fresh : forall b, In b T -> Py.lookup (name_of b) [] = None) by reflexivity.
  revert fresh. generalize (@nil (Z * val)).
  induction T as [|b T IH]; intros seen fresh; cbn [map Py.for_loop] in *; [now execute|].
  apply NoDup_cons_iff in once as (new & once). run_step.
  eapply runs_call; [apply each; cbn; rewrite ?fresh; auto with datatypes|].
  apply IH; auto with datatypes. intros c member. cbn.
  destruct (Z.eqb_spec (name_of b) (name_of c)) as [same|]; [|auto with datatypes].
  destruct new. rewrite same. now apply in_map.
Qed.

Lemma all_hold {A} (test : nat -> val -> option bool) (of_item : A -> val) items :
  Forall (fun x => returns (fun fuel => test fuel (of_item x)) true) items ->
  returns (fun fuel => Py.all (test fuel) (map of_item items)) true.
Proof. induction 1; apply runs_returns; cbn [map]; now execute. Qed.

Section WellFormed.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma is_well_formed_holds kind T a :
    0 <= a -> Forall signs T -> NoDup (map name_of T) ->
    is_met (fun fuel => py_is_well_formed fuel (VSeq kind (map (of_node Q) T)) (VInt Q) (VInt a)).
  Proof.
    rewrite Forall_forall. intros deep all once. apply runs_returns. execute.
    apply names_loop; [|assumption | intros; now execute].
    intros b seen []%all new. apply runs_returns. now execute.
  Qed.

  Lemma one_is_well_formed b a :
    0 <= a -> signs b ->
    is_met (fun fuel => py_is_well_formed fuel (VTuple [of_node Q b]) (VInt Q) (VInt a)).
  Proof. intros deep []. apply (is_well_formed_holds _ [b]); now repeat constructor. Qed.

  Definition has_good_children b :=
    children b <> [] /\ Forall signs (children b) /\ NoDup (map name_of (children b)).

  Lemma cache_holds b :
    has_good_children b -> is_met (fun fuel => py_cache_holds fuel (of_node Q b) (VInt Q)).
  Proof.
    destruct b as [|name len T]; intros (some & all & once); [easy|]. cbn [children] in *.
    pose proof (is_well_formed_holds KTuple T 0 ltac:(lia) all once).
    pose proof (total_demand_returns Q KTuple T). pose proof (bound_returns Q T Q_positive).
    assert (0 < length (map (of_node Q) T))%nat by (destruct T; cbn; easy || lia).
    apply runs_returns. cbn [of_node]. execute. now rewrite Z.eqb_refl.
  Qed.

  Lemma climbable_signs a b : climbable Q a b -> signs b.
  Proof.
    intros long. pose proof (climbable_demand Q_positive _ _ long).
    split; [|lia]. now destruct long.
  Qed.

  Lemma climbable_nodes a b :
    climbable Q a b -> apart [b] ->
    Forall (fun c => signs c /\ (is_branch c = true -> has_good_children c)) (nodes_of b).
  Proof.
    intros long. pose proof (climbable_signs _ _ long) as own. revert own.
    induction long as [|a name len T inner y z labelled lower IH fits]; intros own once.
    { constructor; [now split | constructor]. }
    destruct (label_spec _ _ _ _ labelled) as (order & ? & _).
    destruct (level_leaves_light Q_positive _ _ _ fits) as ([] & []).
    apply climbable_signs in lower.
    assert (signs (Tip y) /\ signs (Tip z)) as [] by (unfold signs; cbn; lia).
    constructor.
    - split; [assumption|]. intros _. split; [|split]; cbn [children].
      + now intros ->.
      + rewrite order. auto.
      + apply apart_tops. from_tally once.
    - apply Forall_flat_map. rewrite order.
      constructor; [|repeat (apply Forall_cons || apply Forall_nil); now split].
      apply IH; [assumption|]. intros n. specialize (once n).
      pose proof (label_sum (uses n) labelled). by_tally.
  Qed.

  Lemma walk_forest_returns T :
    returns (fun fuel => py_walk fuel (of_forest Q T))
            (VList (map (of_node Q) (flat_map nodes_of T))).
  Proof.
    apply runs_returns. execute. rewrite <- (app_nil_l (map _ (flat_map _ _))).
    generalize (@nil val). induction T as [|b T IH]; intros seen; cbn [map rev flat_map].
    - turn. now rewrite app_nil_r.
    - apply walk_loop. rewrite map_app, app_assoc. apply IH.
  Qed.

  (** The three conditions that walk whole chains, and the one on their tops. *)
  Lemma chains_hold a T :
    0 <= a -> Forall (is_long_at Q a) T -> apart T ->
    is_met (fun fuel => py_is_well_formed fuel (of_forest Q T) (VInt Q) (VInt a)) /\
    is_met (fun fuel => py_all_caches_hold fuel (of_forest Q T) (VInt Q)) /\
    is_met (fun fuel => py_has_distinct_names fuel (of_forest Q T)) /\
    Forall (fun b => is_met (fun fuel => py_is_long_chain fuel (of_node Q b) (VInt a) (VInt Q))) T.
  Proof.
    intros deep long once. pose proof (walk_forest_returns T). rewrite Forall_forall in long.
    assert (alone : forall b, In b T -> apart [b]).
    { intros b (? & ? & ->)%in_split n. specialize (once n). by_tally. }
    assert (good := fun b member => climbable_nodes a b (proj1 (long b member)) (alone b member)).
    splits.
    - apply is_well_formed_holds; auto using apart_tops. apply Forall_forall.
      intros b []%long. eauto using climbable_signs.
    - apply Forall_forall, Forall_flat_map in good. apply runs_returns. execute.
      apply (runs_primitive _ (map (of_node Q) (filter is_branch (flat_map nodes_of T)))).
      { clear. induction (flat_map nodes_of T) as [|c ? IH]; cbn - [of_node]; [reflexivity|].
        rewrite IH, node_is_branch. now destruct (is_branch c). }
      execute. eapply runs_call; [apply all_hold|now execute].
      rewrite Forall_forall in *. intros c (member%good & ?)%filter_In.
      pose proof (cache_holds c ltac:(tauto)). apply runs_returns. now execute.
    - apply runs_returns. execute.
      apply names_loop; [|exact (apart_names _ once) | intros; now execute].
      intros. apply runs_returns. now execute.
    - apply Forall_forall. intros b member. destruct (long b member).
      eapply decides_true;
        [apply (is_long_chain_decides Q_positive) | now apply climbable_long_chain].
      split; [auto using apart_names|]. cbn. rewrite app_nil_r. intros c.
      specialize (good b member). rewrite Forall_forall in good. now intros []%good.
  Qed.

  Lemma branch_holds name len T (b := Branch name len T) :
    0 <= len -> T <> [] -> Forall signs T -> apart T ->
    is_met (fun fuel => py_is_well_formed fuel (VTuple [of_node Q b]) (VInt Q) (VInt 0)) /\
    is_met (fun fuel => py_cache_holds fuel (of_node Q b) (VInt Q)).
  Proof.
    intros ? ? all ?. split; [|apply cache_holds; split; auto using apart_tops].
    apply one_is_well_formed; [lia|]. split; [assumption|]. apply sum_nonneg.
    rewrite Forall_forall in all. apply all.
  Qed.
End WellFormed.
