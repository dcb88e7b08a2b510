(** The account of each step that the sweep takes. *)

From TreeCVRP Require Export Sweep.Accounts.

Lemma leaves_of_tips leaves : flat_map leaves_of (map Tip leaves) = leaves.
Proof. induction leaves; cbn; congruence. Qed.

Section StepAccounts.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Let Q_positive := capacity_positive I I_valid.

  Ltac light_traffic :=
    unfold is_light in *; cbn;
    repeat match goal with
           | |- context [traffic Q ?d] => rewrite (traffic_one Q_positive d) by lia
           end.

  (** ** Safe steps *)

  Lemma hang_accounts a s name v d :
    accounts I a s [Tip (hang name v d)] (use_name s) [Tip (hang (next_name s) v d)].
  Proof.
    apply safe_accounts; auto; [apply moves_hang|]. intros u.
    rewrite !Forall_cons_iff, !placed_tip. auto.
  Qed.

  Lemma unite_accounts a s x y :
    can_unite Q x y -> accounts I a s [Tip x; Tip y] s [Tip (unite x y)].
  Proof.
    unfold can_unite. intros. apply safe_accounts; auto.
    - cbn. lia.
    - light_traffic. lia.
    - apply moves_unite.
    - intros u. rewrite !Forall_cons_iff, !placed_tip. intuition auto using near_unite.
  Qed.

  Lemma group_accounts a s x y z :
    accounts I a s [Tip x; Tip y; Tip z] (use_name s) [group (next_name s) x y z].
  Proof.
    apply safe_accounts; auto; try (cbn; lia).
    - apply moves_rearrange; cbn; [lia | reflexivity].
    - intros u ?. repeat constructor.
      apply (placed_branch u u); auto; now rewrite (span_self I_valid).
  Qed.

  Lemma slide_accounts a s name length children x :
    can_slide Q (Branch name length children) (Tip x) ->
    accounts I a s [Branch name length children; Tip x]
                 s [Branch name length (children ++ [Tip x])].
  Proof.
    unfold can_slide. cbn. intros same_traffic. apply safe_accounts; auto; cbn.
    - rewrite sum_app. cbn. lia.
    - rewrite !sum_app. cbn. rewrite !Z.add_0_r, same_traffic. lia.
    - apply moves_rearrange; [lia|]. now rewrite flat_map_app, app_nil_r.
    - intros u. rewrite !Forall_cons_iff, placed_tip. intros (at_u & ? & _).
      inversion_clear at_u as [|v]. split; auto. apply (placed_branch u v); auto.
      apply Forall_app. eauto using placed_leaf, near_lower.
  Qed.

  Lemma unzip_accounts a s name length children :
    can_unzip Q (Branch name length children) ->
    accounts I a s [Branch name length children] s (map (lengthen length) children).
  Proof.
    unfold can_unzip. cbn. intros splits. apply safe_accounts; auto; cbn.
    - rewrite Z.add_0_r, sum_map. apply sum_ext. now intros [].
    - rewrite splits, Z.add_0_r, sum_map, sum_scale, sum_add. apply sum_ext. intros [] _; cbn; lia.
    - rewrite app_nil_r. clear splits. induction children as [|b others IH]; cbn.
      + now apply moves_nothing.
      + apply (moves_both _ _ _ [] _ _ []); auto.
        destruct b; [apply moves_lengthen | now apply moves_rearrange].
    - intros u at_u%Forall_inv. inversion_clear at_u as [|v ? ? ? ? ? at_v].
      apply Forall_map. eapply Forall_impl, at_v. eauto using placed_lengthen.
  Qed.

  (** ** Tour sets *)

  Lemma peel_accounts a s x :
    may_wait Q a (Tip x) -> Q <= leaf_demand x -> 0 <= a ->
    accounts I a s [Tip x] (emit (peel Q a x) s) (map Tip (left_over (peel Q a x))).
  Proof.
    intros (_ & ? & small) ? ?. pose proof (traffic_bounds Q_positive (leaf_demand x + 1)).
    unfold peel. remember (full_loads Q (leaf_demand x)) as k eqn:loads. unfold full_loads in loads.
    assert (k * Q <= leaf_demand x < (k + 1) * Q) by (subst k; lia). assert (1 <= k) by nia.
    assert (0 <= k * (a + leaf_length x)) by nia.
    assert (k = 1 \/ is_client x) by (unfold is_client; destruct (leaf_clients x); [auto | nia]).
    apply (tour_set_accounts k); cbn.
    - compare_cases; cbn; lia.
    - compare_cases.
      + rewrite (traffic_is Q_positive (k + 1)) by lia. light_traffic. lia.
      + rewrite (traffic_is Q_positive k) by lia. cbn. lia.
    - compare_cases; [apply moves_serve | apply moves_empty]; auto; lia.
    - intros u ? ?%Forall_inv%placed_tip. split.
      + compare_cases; repeat constructor. now apply (near_same_clients u x).
      + apply (single_tour_honest I_valid u a); auto; unfold drivable; cbn; lia.
  Qed.

  Lemma one_tour_each_accounts loads a s leaves :
    Forall (is_light Q) leaves -> loads * Q <= sum leaf_demand leaves ->
    3 * a * Z.of_nat (length leaves) <= sum leaf_length leaves + 4 * a * loads ->
    accounts I a s (map Tip leaves) (emit (one_tour_each a leaves) s) [].
  Proof.
    intros light ? ratio. apply (tour_set_accounts loads).
    - now rewrite sum_map, Z.add_0_r.
    - enough (stated_cost (one_tour_each a leaves) =
              2 * a * Z.of_nat (length leaves) + 2 * sum leaf_length leaves /\
              sum (bound Q) (map Tip leaves) = 2 * sum leaf_length leaves) by (cbn in *; lia).
      clear - light Q_positive. induction light; cbn [length] in *; light_traffic; cbn in *; lia.
    - rewrite leaves_of_tips. clear - light. induction light as [|x ? (? & _) _ IH].
      + now apply moves_nothing.
      + apply (moves_both _ [x] [] [_] _ []); auto. apply moves_empty; cbn; lia.
    - intros u ? ?%placed_tips. split; auto. apply (one_tour_each_honest I_valid u); auto.
      eapply Forall_impl, light. unfold is_light. lia.
  Qed.

  (** The far case, on leaves in order of length. *)
  Lemma far_accounts a s v1 v2 v3 :
    is_light Q v1 -> is_light Q v3 -> Q < leaf_demand v1 + leaf_demand v3 ->
    3 * leaf_length v1 <= a + leaf_length v3 ->
    let room := Q - leaf_demand v3 in
    accounts I a s [Tip v1; Tip v2; Tip v3]
      (emit (TourSet [Tour 1 [(v3, leaf_demand v3); (v1, room)]]
                     (2 * (a + leaf_length v1 + leaf_length v3)) [reduce room v1; v2]) s)
      [Tip (reduce room v1); Tip v2].
  Proof.
    unfold is_light. cbn zeta. intros.
    apply (accounts_among [Tip v2] (before := [Tip v3; Tip v1])
                          (after := [Tip (reduce (Q - leaf_demand v3) v1)])); [|rearrange..].
    apply (tour_set_accounts 1).
    - cbn. lia.
    - light_traffic. lia.
    - apply (moves_both _ [v3] [] [_] [v1] [_] [_]); [apply moves_empty | apply moves_top_up];
        cbn; lia.
    - intros u ?. rewrite !Forall_cons_iff, !placed_tip. intros (? & ? & _). splits; auto.
      + now apply (near_same_clients u v1).
      + apply (single_tour_honest I_valid u a); auto; unfold drivable; cbn; lia.
  Qed.

  Lemma three_leaves_accounts a s x y z :
    Forall (fun x => is_light Q x /\ 0 <= leaf_length x) [x; y; z] ->
    2 * Q < leaf_demand x + leaf_demand y + leaf_demand z ->
    accounts I a s [Tip x; Tip y; Tip z] (emit (three_leaves Q a x y z) s)
             (map Tip (left_over (three_leaves Q a x y z))).
  Proof.
    rewrite !Forall_cons_iff. intros. unpack. unfold three_leaves. compare_cases.
    - apply (one_tour_each_accounts 2 a s [x; y; z]); auto; cbn; lia.
    - unfold three_leaves_far, sort_three. repeat compare_cases;
        (eapply (accounts_among []); [apply far_accounts; unfold is_light in *; lia | rearrange..]).
  Qed.

  Lemma cascade_moves n a b :
    climbable Q a b -> moves n (leaves_of b) (visits (tours (cascade Q a b))) n [].
  Proof.
    unfold visits. cbn [cascade tours].
    induction 1 as [a x (? & _)|a name length children inner first second labelled lower IH fits].
    - apply moves_empty; cbn; lia.
    - rewrite (climb_through_level _ _ _ _ labelled).
      pose proof (newest_load Q_positive _ _ lower) as carried.
      set (c := climb_through Q (a + length) inner) in *. set (room := Q - sum snd (newest c)).
      assert (0 < room < leaf_demand second /\ 0 < leaf_demand first).
      { pose proof (traffic_bounds Q_positive (demand_of inner)). unfold level_fits in fits. lia. }
      assert (top : moves n [first; second]
                (visits_at 1 [(second, room); (first, leaf_demand first);
                              (second, leaf_demand second - room)]) n []).
      { apply (moves_then n n n _ [first; reduce room second] _ [_]).
        - apply (moves_both n [first] [first] [] [second]);
            [now apply moves_rearrange | apply moves_top_up; cbn; lia].
        - apply (moves_both n [first] [] [_] [_] [] [_]);
            [|apply (moves_empty n (reduce room second))]; try apply moves_empty; cbn; lia. }
      pose proof (moves_both _ _ _ _ _ _ _ IH top) as both.
      eapply (moves_among [] n n (leaves_of inner ++ [first; second]) []); [| |reflexivity].
      + revert both. unfold visits_at. cbn. rewrite !flat_map_app. cbn.
        now rewrite map_app, !app_nil_r, <- !app_assoc.
      + cbn. now rewrite (proj1 (label_spec _ _ _ _ labelled)), app_nil_r.
  Qed.

  Lemma root_chain_accounts s b :
    is_long_at Q 0 b -> accounts I 0 s [b] (emit (cascade Q 0 b) s) [].
  Proof.
    intros (long & ?). pose proof (climbable_demand Q_positive _ _ long).
    pose proof (cascade_budget Q_positive _ _ long) as budget.
    apply (tour_set_accounts 0); cbn [sum flat_map]; rewrite ?app_nil_r.
    - lia.
    - intuition lia.
    - now apply cascade_moves.
    - intros u ? ?%Forall_inv. eauto using cascade_honest.
  Qed.

  (** Each chain's slack is under Q/2, so together they hold p + p' - 1 full loads. *)
  Lemma sibling_chains_accounts a s b b' :
    is_long_at Q a b -> is_long_at Q a b' -> 0 <= a ->
    accounts I a s [b; b'] (emit (sibling_chains Q a b b') s) [].
  Proof.
    intros (long & branch) (long' & branch') deep.
    pose proof (chain_slack Q_positive _ _ long branch).
    pose proof (chain_slack Q_positive _ _ long' branch').
    pose proof (cascade_budget Q_positive _ _ long branch deep).
    pose proof (cascade_budget Q_positive _ _ long' branch' deep).
    apply (tour_set_accounts (traffic Q (demand_of b) + traffic Q (demand_of b') - 1));
      cbn [sum flat_map sibling_chains stated_cost tours]; try lia.
    - unfold visits. rewrite app_nil_r, flat_map_app.
      apply (moves_both _ _ [] _ _ []); now apply cascade_moves.
    - intros u ?. rewrite !Forall_cons_iff. intros (? & ? & _). split; auto.
      destruct (cascade_honest I_valid u a b), (cascade_honest I_valid u a b'); auto.
      unfold honest, real_cost in *. cbn [sibling_chains stated_cost tours].
      rewrite Forall_app, sum_app. splits; auto. lia.
  Qed.
End StepAccounts.
