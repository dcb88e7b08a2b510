(** What a simplified tree looks like: Lemma 3, and the three cases of an iteration. *)

From TreeCVRP Require Export Paper.Chains.

Lemma chain_has_three_children Q p b : chain Q p b -> length (children b) = 3%nat.
Proof. now destruct 1; erewrite Permutation_length by eassumption. Qed.

Lemma leaves_then_branches T :
  exists leaves inner,
    Permutation T (map Tip leaves ++ inner) /\ Forall (fun b => is_branch b = true) inner.
Proof.
  induction T as [|b T (leaves & inner & order & branches)]; [now exists [], []|].
  destruct b as [x|]; [exists (x :: leaves), inner | eexists leaves, (_ :: inner)].
  - split; [now constructor | assumption].
  - split; [apply Permutation_cons_app, order | now constructor].
Qed.

Section Structure.
  Context {Q : Z} (Q_positive : 0 < Q).

  (** A simplified branch has more traffic below its top vertex than on its stem. *)
  Lemma simplified_branch {b T} :
    simplified Q [b] -> is_branch b = true -> Permutation (children b) T ->
    demand_of b = sum demand_of T /\ traffic Q (demand_of b) <> 1 /\
    traffic Q (demand_of b) <> sum (fun c => traffic Q (demand_of c)) T.
  Proof.
    intros (simple & _) branch order. rewrite <- !(sum_permutation _ _ _ order).
    splits; [now destruct b | apply (no_condense _ _ simple) | apply (no_unzip _ _ simple)];
      cbn; auto.
  Qed.

  Lemma simplified_demand b : simplified Q [b] -> 0 < demand_of b.
  Proof.
    induction b as [x|name length siblings IH] using node_induction; intros simple.
    - apply simple. now left.
    - destruct (simplified_branch simple eq_refl (Permutation_refl _)) as (_ & _ & no_unzip).
      apply simplified_children in simple. rewrite Forall_forall in IH. cbn in *.
      assert (positive : forall c, In c siblings -> 0 < demand_of c)
        by eauto using simplified_member.
      destruct siblings as [|c others]; [now destruct (no_unzip (traffic_zero Q_positive))|].
      apply Z.add_pos_nonneg; [|apply sum_nonneg; intros; apply Z.lt_le_incl]; auto with datatypes.
  Qed.

  Lemma simplified_members {T U} :
    simplified Q T -> Permutation T U -> Forall (fun b => simplified Q [b] /\ 0 < demand_of b) U.
  Proof.
    intros simple <-. apply Forall_forall. eauto using simplified_member, simplified_demand.
  Qed.

  (** Three leaves of a simplified branch hold more than 2Q, unless they make it a 2-chain. *)
  Lemma three_leaves_of {b x y z others} :
    simplified Q [b] -> Permutation (children b) (Tip x :: Tip y :: Tip z :: others) ->
    chain Q 2 b \/ 2 * Q < leaf_demand x + leaf_demand y + leaf_demand z.
  Proof.
    intros simple order. pose proof (proj1 (simplified_children simple)) as below.
    pose proof (simplified_pair below order).
    pose proof (@simplified_pair _ _ x z (Tip y :: others) below ltac:(rewrite order; rearrange)).
    pose proof (@simplified_pair _ _ y z (Tip x :: others) below ltac:(rewrite order; rearrange)).
    destruct (Z.lt_ge_cases (2 * Q) (leaf_demand x + leaf_demand y + leaf_demand z)); [now right|].
    assert (fit : can_group Q x y z) by (unfold can_group; lia).
    destruct others; [|now destruct (no_group _ _ below _ _ _ _ order)].
    left. apply (two_chain _ _ x y z); try assumption.
    destruct b; [now apply Permutation_length in order|]. cbn in *.
    rewrite (sum_permutation _ _ _ order). apply (traffic_is Q_positive). cbn. lia.
  Qed.

  (** Without a non-leaf child, a simplified branch has at least three leaves. *)
  Lemma at_least_three {b leaves} :
    simplified Q [b] -> is_branch b = true -> Permutation (children b) (map Tip leaves) ->
    exists x y z others, leaves = x :: y :: z :: others.
  Proof.
    intros simple branch order.
    destruct (simplified_branch simple branch order) as (-> & _ & no_unzip).
    destruct leaves as [|x [|y [|z others]]]; [..|eauto]; destruct no_unzip; cbn.
    - apply (traffic_zero Q_positive).
    - now rewrite !Z.add_0_r.
    - destruct (simplified_pair (proj1 (simplified_children simple)) order)
        as (x_light & y_light & ?).
      rewrite (light_traffic Q_positive x), (light_traffic Q_positive y) by assumption.
      unfold is_light in *. apply (traffic_is Q_positive). lia.
  Qed.

  (** Lemma 3. *)
  Theorem two_branch_is_chain b : simplified Q [b] -> traffic Q (demand_of b) = 2 -> chain Q 2 b.
  Proof.
    intros simple two. pose proof (traffic_bounds Q_positive (demand_of b)) as total.
    rewrite two in total. pose proof (simplified_children simple) as below.
    assert (branch : is_branch b = true).
    { destruct b as [x|]; [|reflexivity].
      assert (is_light Q x) as (_ & ?) by (apply simple; now left). cbn in *. lia. }
    assert (rest : forall T, Forall (fun b => simplified Q [b] /\ 0 < demand_of b) T ->
                             0 <= sum demand_of T) by (induction 1; cbn; lia).
    destruct (leaves_then_branches (children b)) as (leaves & [|host inner] & order & branches).
    - rewrite app_nil_r in order.
      destruct (at_least_three simple branch order) as (x & y & z & others & ->).
      destruct (three_leaves_of simple order) as [|heavy]; [assumption|].
      cbn in order. pose proof (simplified_members below order) as members.
      do 3 apply Forall_inv_tail in members. apply rest in members.
      destruct (simplified_branch simple branch order) as (? & _). cbn in *. lia.
    - (* The child has traffic 2 as well, so a sibling would slide, and none would unzip. *)
      exfalso. rewrite <- Permutation_middle in order. apply Forall_inv in branches.
      pose proof (simplified_members below order) as ((host_simple & ?) & others)%Forall_cons_iff.
      destruct (simplified_branch host_simple branches (Permutation_refl _)) as (_ & not_one & _).
      destruct (simplified_branch simple branch order) as (whole & _ & no_unzip).
      pose proof (rest _ others). cbn in whole, no_unzip.
      assert (host_two : traffic Q (demand_of host) = 2)
        by (pose proof (traffic_bounds Q_positive (demand_of host)); nia).
      destruct (map Tip leaves ++ inner) as [|guest more]; [cbn in no_unzip; lia|].
      apply (no_slide _ _ (proj1 below) _ _ _ order branches).
      apply Forall_cons_iff in others as ((_ & ?) & ?%rest).
      apply (can_slide_iff Q_positive); cbn in whole; lia.
  Qed.

  (** ** The three cases *)

  (** Over one chain and at most two leaves, a simplified branch is a chain. *)
  Lemma chain_over_chain {b p inner leaves} :
    simplified Q [b] -> Permutation (children b) (inner :: map Tip leaves) -> chain Q p inner ->
    (length leaves <= 2)%nat -> exists p, chain Q p b.
  Proof.
    intros simple order smaller few. pose proof (proj1 (simplified_children simple)) as below.
    destruct b as [|name length siblings]; [now apply Permutation_length in order|].
    destruct (simplified_branch simple eq_refl order) as (-> & _ & no_unzip).
    pose proof (traffic_bounds Q_positive (demand_of inner)).
    destruct leaves as [|y [|z [|]]]; cbn in order, no_unzip, below, few; [..|lia].
    - rewrite !Z.add_0_r in no_unzip. easy.
    - pose proof (simplified_no_room Q_positive below order).
      assert (light : is_light Q y) by (apply below; rewrite order; cbn; auto).
      destruct no_unzip. rewrite (light_traffic Q_positive y light).
      unfold is_light in light. apply (traffic_is Q_positive). lia.
    - pose proof (simplified_no_room Q_positive below order).
      pose proof (@simplified_no_room _ Q_positive _ inner z [Tip y] below
                    ltac:(rewrite order; rearrange)).
      destruct (@simplified_pair _ _ y z [inner] below ltac:(rewrite order; rearrange))
        as (light_y & light_z & ?).
      apply (level_is_chain Q_positive _ _ order).
      + rewrite (light_traffic Q_positive y),
        (light_traffic Q_positive z) in no_unzip by assumption.
        unfold level_fits, is_light in *. splits; try assumption.
        apply Z.nlt_ge. intros ?. apply no_unzip, (traffic_is Q_positive). lia.
      + destruct inner; [now apply chain_shape in smaller | eauto].
  Qed.

  Lemma chain_long_or_short a p b :
    chain Q p b -> (forall c, In c (children b) -> settled Q (a + stem b) c) ->
    is_long a b \/ is_short a b.
  Proof.
    intros whole lower. destruct (chain_shape whole) as (simple%simplified_children & branch & _).
    destruct b as [|name length siblings]; [discriminate|].
    assert (exists l, label siblings = Some l) as ([inner first second] & labelled)
      by (inversion whole; eapply label_exists; eassumption).
    pose proof (is_short_iff a name length labelled) as short.
    assert (is_short a (Branch name length siblings) \/ ~ is_short a (Branch name length siblings))
      as [|]; [rewrite short; destruct (is_branch inner); lia | now right | left].
    split; [assumption|]. intros [x|] member; [apply leaf_is_long|].
    destruct (lower _ member) as [one|(_ & long)]; [|assumption].
    now destruct (no_condense _ _ (proj1 simple) _ member).
  Qed.

  Lemma settled_or_a_case a b :
    simplified Q [b] -> (forall c, In c (children b) -> settled Q (a + stem b) c) ->
    settled Q a b \/ one_of_three_cases Q a b.
  Proof.
    intros simple lower. pose proof (proj1 (simplified_children simple)) as below.
    destruct (is_branch b) eqn:branch.
    2: { destruct b; [|discriminate]. left. left. apply (light_traffic Q_positive), simple.
         now left. }
    assert (as_chain : (exists p, chain Q p b) -> settled Q a b \/ one_of_three_cases Q a b).
    { intros (p & whole). destruct (chain_long_or_short a p b whole lower).
      - left. right. split; eauto.
      - right. do 2 right. eauto. }
    destruct (leaves_then_branches (children b)) as (leaves & inner & order & branches).
    assert (long : Forall (long_chain Q (a + stem b)) inner).
    { rewrite Forall_forall in *. intros c member.
      assert (child : In c (children b)) by (rewrite order; auto with datatypes).
      destruct (lower c child); [|assumption]. destruct (no_condense _ _ below c); auto. }
    assert ((length leaves <= 2)%nat \/ exists x y z others, leaves = x :: y :: z :: others)
      as [few|(x & y & z & others & ->)] by (destruct leaves as [|? [|? []]]; eauto 6).
    - destruct long as [|c ? c_long [|c' others c'_long _]].
      + rewrite app_nil_r in order.
        destruct (at_least_three simple branch order) as (? & ? & ? & ? & ->). cbn in few. lia.
      + rewrite Permutation_app_comm in order. destruct c_long as ((p & smaller) & _).
        exact (as_chain (chain_over_chain simple order smaller few)).
      + rewrite Permutation_app_comm in order. right. left.
        now exists c, c', (others ++ map Tip leaves).
    - destruct (three_leaves_of simple order); [eauto|].
      right. right. left. now exists x, y, z, (map Tip others ++ inner).
  Qed.

  Theorem cases_exhaustive a b :
    simplified Q [b] -> minimally_unsettled Q a b -> one_of_three_cases Q a b.
  Proof. intros simple (unsettled & lower). now destruct (settled_or_a_case a b simple lower). Qed.
End Structure.
