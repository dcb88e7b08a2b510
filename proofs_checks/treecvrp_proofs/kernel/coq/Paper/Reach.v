(** The cost of tours, one vehicle at a time: twice the length of the edges that it needs. *)

From TreeCVRP Require Export Paper.Forests.

(** [visited] says, of a leaf's name, whether the vehicle stops there. *)
Definition hits (visited : Z -> bool) leaves := existsb (fun x => visited (leaf_name x)) leaves.

Definition reach visited T :=
  sum (fun b => when (hits visited (leaves_of b)) (stem b)) (all_nodes T).

Definition visits t name := existsb (fun '(y, _) => name =? leaf_name y) (stops t).

Lemma tours_cost_by_reach T ts :
  tours_cost T ts = sum (fun t => vehicles t * (2 * reach (visits t) T)) ts.
Proof.
  unfold tours_cost, crossings, reach.
  erewrite sum_ext by (intros; apply sum_scale). rewrite sum_swap.
  apply sum_ext. intros t _. rewrite !sum_scale. apply sum_ext. intros b _.
  change (hits (visits t) (leaves_of b)) with (crosses t b). destruct (crosses t b); cbn; lia.
Qed.

Lemma tours_cost_le {Q ts served rest T T'} :
  serves Q ts served rest -> (forall t, In t ts -> reach (visits t) T <= reach (visits t) T') ->
  tours_cost T ts <= tours_cost T' ts.
Proof.
  intros (sound & _) shorter. rewrite !tours_cost_by_reach. apply sum_le. intros t member.
  specialize (sound t member). specialize (shorter t member). apply Z.mul_le_mono_nonneg_l; lia.
Qed.

Lemma visits_iff t name :
  visits t name = true <-> exists x amount, In (x, amount) (stops t) /\ leaf_name x = name.
Proof.
  unfold visits. rewrite existsb_exists. split.
  - intros ((x & amount) & stop & ->%Z.eqb_eq). eauto.
  - intros (x & amount & stop & <-). exists (x, amount). now rewrite Z.eqb_refl.
Qed.

(** ** Hits *)

Lemma hits_iff visited leaves :
  hits visited leaves = true <-> exists x, In x leaves /\ visited (leaf_name x) = true.
Proof. apply existsb_exists. Qed.

Lemma hits_app visited T U :
  hits visited (all_leaves (T ++ U)) = hits visited (all_leaves T) || hits visited (all_leaves U).
Proof. rewrite flat_map_app. apply existsb_app. Qed.

Lemma hits_cons visited b T :
  hits visited (all_leaves (b :: T)) = hits visited (leaves_of b) || hits visited (all_leaves T).
Proof. apply existsb_app. Qed.

Lemma hits_permutation visited {T U} :
  Permutation T U -> hits visited (all_leaves T) = hits visited (all_leaves U).
Proof.
  intros order. apply eq_true_iff_eq. rewrite !hits_iff. now setoid_rewrite order.
Qed.

Lemma hits_none visited T :
  (forall name, In name (names T) -> visited name <> true) -> hits visited (all_leaves T) = false.
Proof.
  intros none. apply not_true_is_false. intros (x & named%leaf_name_in_names & stop)%hits_iff.
  exact (none _ named stop).
Qed.

(** ** Reach *)

Lemma reach_app visited T U : reach visited (T ++ U) = reach visited T + reach visited U.
Proof. unfold reach. now rewrite flat_map_app, sum_app. Qed.

Lemma reach_cons visited b T :
  reach visited (b :: T) =
  when (hits visited (leaves_of b)) (stem b) + reach visited (children b) + reach visited T.
Proof. unfold reach. rewrite all_nodes_cons. cbn. rewrite sum_app. lia. Qed.

Lemma reach_permutation visited {T U} : Permutation T U -> reach visited T = reach visited U.
Proof. intros order. apply sum_permutation. now rewrite order. Qed.

Lemma reach_missed visited T : hits visited (all_leaves T) = false -> reach visited T = 0.
Proof.
  induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
    [reflexivity|..]; rewrite hits_cons, reach_cons; intros (here & later)%orb_false_elim.
  - now rewrite here, IH.
  - cbn [children]. now rewrite here, IH, IH_inside.
Qed.

(** ** Needing no more *)

(** A vehicle that stops at [visited] in T needs no edge above T, and no more length within it,
    than one that stops at [visited'] in T'. *)
Definition needs_no_more visited T visited' T' :=
  (hits visited (all_leaves T) = true -> hits visited' (all_leaves T') = true) /\
  reach visited T <= reach visited' T'.

Lemma needs_no_more_beside {visited visited' T T' part part' others others'} :
  Permutation T (part ++ others) -> Permutation T' (part' ++ others') ->
  needs_no_more visited part visited' part' -> needs_no_more visited others visited' others' ->
  needs_no_more visited T visited' T'.
Proof.
  unfold needs_no_more. intros order order' (? & ?) (? & ?).
  rewrite (hits_permutation _ order), (hits_permutation _ order'), !hits_app, !orb_true_iff.
  rewrite (reach_permutation _ order), (reach_permutation _ order'), !reach_app.
  split; [tauto | lia].
Qed.

Lemma when_le condition condition' amount :
  0 <= amount -> (condition = true -> condition' = true) ->
  when condition amount <= when condition' amount.
Proof. destruct condition, condition'; cbn; intuition (discriminate || lia). Qed.

Lemma needs_no_more_under visited visited' name length inside inside' :
  0 <= length -> needs_no_more visited inside visited' inside' ->
  needs_no_more visited [Branch name length inside] visited' [Branch name length inside'].
Proof.
  unfold needs_no_more. intros sign (hit & ?). rewrite !reach_cons. cbn - [reach hits].
  rewrite !app_nil_r. change (reach _ []) with 0.
  pose proof (when_le _ _ _ sign hit). split; [assumption | lia].
Qed.

Lemma fewer_stops_need_no_more visited visited' T :
  nonnegative T ->
  (forall name, In name (names T) -> visited name = true -> visited' name = true) ->
  needs_no_more visited T visited' T.
Proof.
  induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction; [easy|..];
    rewrite names_cons; cbn [In]; setoid_rewrite in_app_iff;
    intros (sign & _ & ? & ?)%nonnegative_cons fewer;
    apply (needs_no_more_beside (Permutation_refl ([_] ++ T)) (Permutation_refl ([_] ++ T))); auto.
  - unfold needs_no_more. cbn. rewrite !orb_false_r. split; [auto|].
    apply Z.add_le_mono_r, when_le; auto.
  - apply needs_no_more_under; auto.
Qed.

(** ** Where tours stop *)

Lemma demand_at_nonnegative T name : nonnegative T -> 0 <= demand_at T name.
Proof.
  intros signs. apply sum_nonneg. intros x ?%(nonnegative_leaf _ _ signs). compare_cases; cbn; lia.
Qed.

Lemma stops_at_leaves {Q ts T T' t name} :
  serves Q ts T T' -> nonnegative T' -> In t ts -> visits t name = true ->
  exists x, In x (all_leaves T) /\ leaf_name x = name.
Proof.
  intros (sound & exact) signs member (y & amount & stop & <-)%visits_iff.
  set (share := fun '(x, amount) => when (leaf_name x =? leaf_name y) amount).
  assert (shares : forall u, In u ts -> forall s, In s (stops u) -> 0 <= share s).
  { intros u (_ & _ & positive)%sound (x & part) listed. rewrite Forall_forall in positive.
    apply positive in listed. cbn in *. compare_cases; cbn; lia. }
  assert (wanted : 0 < demand_at T (leaf_name y)).
  { rewrite exact. apply Z.add_pos_nonneg; [|now apply demand_at_nonnegative].
    eapply Z.lt_le_trans; [|apply term_le_sum; [|exact member]]; cbn beta; fold share.
    - destruct (sound t member) as (? & _ & positive). rewrite Forall_forall in positive.
      pose proof (term_le_sum share _ _ (shares t member) stop) as part. apply positive in stop.
      cbn in part, stop. rewrite Z.eqb_refl in part. apply Z.mul_pos_pos; cbn in part; lia.
    - intros u listed. apply Z.mul_nonneg_nonneg; [apply sound in listed; lia|].
      apply sum_nonneg, shares, listed. }
  unfold demand_at in wanted. clear - wanted.
  induction (all_leaves T) as [|x leaves IH]; cbn in *; [lia|].
  destruct (Z.eqb_spec (leaf_name x) (leaf_name y)); [eauto|].
  destruct (IH wanted) as (z & ? & ?). eauto.
Qed.
