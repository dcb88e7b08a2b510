(** Finishing a vertex: hang its demand, then hand its pile up or, at the depot, serve it. *)

From TreeCVRP Require Export Sweep.Absorb.

(** All that an unfinished vertex has. Its own demand counts as hung already. *)
Definition own vertex demand : forest :=
  if 0 <? demand then [Tip (hang (Z.of_nat vertex) vertex demand)] else [].
Definition holding vertex demand p : forest := own vertex demand ++ branches p.

Section Vertex.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Let Q_positive := capacity_positive I I_valid.

  Lemma hang_sound a vertex demand s p :
    0 <= a -> 0 <= demand -> pile_holds Q a p ->
    exists s' p' demand', hangs Q a vertex demand s p s' p' demand' /\ pile_holds Q a p' /\
      (demand' = 0 \/ vertex <> 0%nat /\ is_empty p' = true) /\
      accounts I a s (holding vertex demand p) s' (holding vertex demand' p').
  Proof.
    intros deep ? holds.
    assert (cases : (demand = 0 \/ vertex <> 0%nat /\ is_empty p = true) \/
                    0 < demand /\ (vertex = 0%nat \/ is_empty p = false))
      by (destruct (is_empty p); lia).
    destruct cases as [|(positive & ?)].
    - exists s, p, demand. auto using hangs_nothing, accounts_nothing.
    - destruct (absorb_sound I_valid a (operate (use_name s)) p
                             [Tip (hang (next_name s) vertex demand)])
        as (s' & p' & ? & ? & absorbed); auto.
      { now repeat constructor. }
      exists s', p', 0. splits; auto using hangs_demand.
      unfold holding, own. apply Z.ltb_lt in positive as ->. eapply accounts_then, absorbed.
      now apply accounts_operate, (accounts_among (branches p) _ _
              (hang_accounts (I := I) a s (Z.of_nat vertex) vertex demand)).
  Qed.

  Lemma lengthen_may_wait a length b :
    0 <= length -> climbable Q (a + length) b -> may_wait Q a (lengthen length b).
  Proof.
    intros ? long. inversion_clear long as [|? ? stem ? inner first second].
    - apply light_may_wait; auto. cbn. lia.
    - apply (climbable_level Q _ _ _ _ inner first second); auto; try lia;
        now replace (a + (stem + length)) with (a + length + stem) by lia.
  Qed.

  Lemma pile_climbable a p : pile_holds Q a p -> Forall (climbable Q a) (branches p).
  Proof.
    intros (light & _ & held). apply Forall_app. split.
    - destruct (pile_chain p); repeat constructor. apply held.
    - apply Forall_map. eapply Forall_impl, light. now constructor.
  Qed.

  (** A pile's traffic is the sum of its branches', unless it is the top of a chain. *)
  Lemma pile_shapes a p :
    pile_holds Q a p ->
    traffic Q (sum demand_of (branches p)) = sum (fun c => traffic Q (demand_of c)) (branches p) \/
    exists chain y z, p = Pile [y; z] (Some chain) /\ level_fits Q (demand_of chain) y z.
  Proof.
    destruct p as [[|y [|z [|]]] [chain|]]; unfold pile_holds, is_light; cbn;
      rewrite ?Forall_cons_iff; intros; unpack; try tauto;
      rewrite ?(traffic_one Q_positive (leaf_demand _)) by lia;
      try pose proof (traffic_bounds Q_positive (demand_of chain));
      try (left; apply (traffic_is Q_positive); lia).
    destruct (Z_le_gt_dec (demand_of chain + leaf_demand y + leaf_demand z)
                          ((traffic Q (demand_of chain) + 1) * Q)).
    - right. exists chain, y, z. unfold level_fits. split; [reflexivity | lia].
    - left. apply (traffic_is Q_positive). lia.
  Qed.

  Definition handing_is_sound a s b (result : run * forest) :=
    Forall (may_wait Q a) (snd result) /\ accounts I a s [b] (fst result) (snd result).

  Lemma unzip_sound a s name length children :
    0 <= length -> Forall (climbable Q (a + length)) children ->
    can_unzip Q (Branch name length children) ->
    handing_is_sound a s (Branch name length children)
                     (operate s, map (lengthen length) children).
  Proof.
    intros ? all ?. split; [|now apply accounts_operate, unzip_accounts].
    apply Forall_map. eapply Forall_impl, all. auto using lengthen_may_wait.
  Qed.

  (** Lemma 9, then a splice. *)
  Lemma short_chain_sound a s name length children inner y z :
    0 <= length -> Permutation children [inner; Tip y; Tip z] ->
    climbable Q (a + length) inner -> level_fits Q (demand_of inner) y z ->
    a + length <= leaf_length z <= leaf_length y ->
    handing_is_sound a s (Branch name length children)
      (operate (emit (one_tour_each (a + length) [y; z]) s), [lengthen length inner]).
  Proof.
    intros ? order ? fits ?. destruct (level_leaves_light Q_positive _ _ _ fits) as (? & ?).
    destruct (unzip_sound a (emit (one_tour_each (a + length) [y; z]) s) name length [inner])
      as (? & spliced); auto.
    { unfold can_unzip. cbn. now rewrite !Z.add_0_r. }
    split; auto. eapply accounts_then, spliced. apply accounts_within; auto.
    eapply (accounts_among [inner]); [|rewrite order|].
    - unfold level_fits in fits. apply (one_tour_each_accounts I_valid 1); auto; cbn; lia.
    - rearrange.
    - reflexivity.
  Qed.

  Theorem hand_up_sound a s p vertex length demand :
    0 <= length -> pile_holds Q (a + length) p -> demand = 0 \/ is_empty p = true ->
    handing_is_sound a s (Branch (Z.of_nat vertex) length (holding vertex demand p))
                     (hand_up Q (a + length) s p vertex length demand).
  Proof.
    intros ? holds only_leaves_keep_demand. pose proof (pile_climbable _ _ holds) as all.
    unfold hand_up, holding, own. destruct (is_empty p) eqn:empty.
    { destruct p as [[] []]; try discriminate. compare_cases; (split; [now repeat constructor|]).
      - apply (unzip_accounts I_valid a s _ length [Tip (hang (Z.of_nat vertex) vertex demand)]).
        unfold can_unzip. cbn. now rewrite !Z.add_0_r.
      - apply accounts_operate, (unzip_accounts I_valid a s _ length []).
        apply (traffic_zero Q_positive). }
    destruct only_leaves_keep_demand as [->|]; [cbn [Z.ltb Z.compare app]|discriminate].
    destruct (pile_shapes _ _ holds) as [splits|(chain & y & z & -> & fits)].
    { cbn [demand_of]. rewrite splits, Z.eqb_refl.
      destruct (label (branches p)) as [[]|]; now apply unzip_sound. }
    destruct holds as (light & _ & long & branch). cbn in light, long, branch.
    rewrite !Forall_cons_iff in light. destruct chain as [|name stem children]; [discriminate|].
    cbn [branches pile_chain pile_leaves map app]. set (chain := Branch name stem children) in *.
    assert (label [chain; Tip y; Tip z] =
            Some (if leaf_length y <? leaf_length z then Level chain z y else Level chain y z))
              as ->
      by (unfold label, rank; cbn; now compare_cases).
    destruct (Z.ltb_spec (leaf_length y) (leaf_length z));
      (destruct (_ =? _) eqn:unzips; [now apply unzip_sound, Z.eqb_eq|]);
      cbn [is_branch chain andb]; compare_cases.
    - apply short_chain_sound; auto using perm_swap; unfold level_fits in *; lia.
    - split; [|apply accounts_nothing]. constructor; auto. apply climbable_over; tauto.
    - apply short_chain_sound; auto.
    - split; [|apply accounts_nothing]. constructor; auto. apply climbable_over; tauto.
  Qed.

  (** Lemma 7. *)
  Theorem finish_sound s p : pile_holds Q 0 p -> accounts I 0 s (branches p) (finish Q s p) [].
  Proof.
    intros (light & _ & held). unfold finish, branches.
    assert (leaves_served : forall s,
              accounts I 0 s (map Tip (pile_leaves p))
                       (fold_left (fun s x => emit (one_tour_each 0 [x]) s) (pile_leaves p) s) []).
    { induction light as [|x others (light & ? & _) _ IH]; intros s'; [apply accounts_nothing|].
      eapply accounts_then, IH. eapply (accounts_among (map Tip others)).
      - apply (one_tour_each_accounts I_valid 0 0 s' [x]); auto; destruct light; cbn; lia.
      - reflexivity.
      - reflexivity. }
    destruct (pile_chain p); [|apply leaves_served]. eapply accounts_then, leaves_served.
    now apply (accounts_among (map Tip (pile_leaves p)) _ _ (root_chain_accounts I_valid s _ held)).
  Qed.
End Vertex.
