(** How a change among siblings shows in the whole tree: in its demand, names, LB and tours. *)

From TreeCVRP Require Export Paper.Reach.

Section Replacement.
  Context {before after : forest}.

  (** The tree grows from the place of the change by two moves: adding siblings, adding a stem. *)
  Lemma replaces_induction (P : Z -> forest -> forest -> Prop) :
    P 0 before after ->
    (forall a part part' others T T', replaces before after a part part' -> P a part part' ->
       Permutation T (part ++ others) -> Permutation T' (part' ++ others) -> P a T T') ->
    (forall a name length inside inside',
       replaces before after a inside inside' -> P a inside inside' ->
       P (length + a) [Branch name length inside] [Branch name length inside']) ->
    forall a T T', replaces before after a T T' -> P a T T'.
  Proof.
    intros here beside under.
    induction 1 as [others|a name length inside inside' earlier later within IH].
    - apply (beside 0 before after others); auto.
      apply (replaces_here _ _ []); now rewrite app_nil_r.
    - apply (beside _ [Branch name length inside] [Branch name length inside'] (earlier ++ later));
        [apply (replaces_within _ _ _ _ _ _ _ [] []), within | auto | ..];
        symmetry; exact (Permutation_middle _ _ _).
  Qed.

  Ltac from_the_change :=
    refine (replaces_induction _ _ _ _);
      [|intros a part part' others T T' within IH order order'
       |intros a name length inside inside' within IH].

  (** ** Demand *)

  Lemma replaces_leaf_sum g {a T T'} :
    replaces before after a T T' ->
    sum g (all_leaves T) - sum g (all_leaves T') =
    sum g (all_leaves before) - sum g (all_leaves after).
  Proof.
    revert a T T'. from_the_change; [reflexivity|..].
    - rewrite !sum_flat_map in *.
      rewrite (sum_permutation _ _ _ order), (sum_permutation _ _ _ order'), !sum_app. lia.
    - cbn. now rewrite !app_nil_r.
  Qed.

  Lemma replaces_demand {a T T'} :
    replaces before after a T T' ->
    sum demand_of T - sum demand_of T' = sum demand_of before - sum demand_of after.
  Proof. rewrite !demand_by_leaves. apply replaces_leaf_sum. Qed.

  Lemma replaces_serves {Q ts a T T'} :
    replaces before after a T T' -> serves Q ts before after -> serves Q ts T T'.
  Proof.
    intros change (sound & exact). split; [assumption|]. intros name. specialize (exact name).
    pose proof (replaces_leaf_sum (fun x => when (leaf_name x =? name) (leaf_demand x)) change).
    unfold demand_at in *. lia.
  Qed.

  (** ** Names and signs *)

  Lemma replaces_names {a T T'} :
    replaces before after a T T' ->
    exists rest, Permutation (names T) (names before ++ rest) /\
                 Permutation (names T') (names after ++ rest).
  Proof.
    revert a T T'. from_the_change; [|destruct IH as (rest & old & new) ..].
    - exists []. now rewrite !app_nil_r.
    - exists (rest ++ names others).
      now rewrite (names_permutation order), (names_permutation order'), !names_app, old, new,
        !app_assoc.
    - exists (name :: rest). rewrite !names_branch, old, new. split; apply Permutation_middle.
  Qed.

  Lemma replaces_keeps_names {a T T'} :
    replaces before after a T T' -> incl (names before) (names T).
  Proof. intros (rest & old & _)%replaces_names name ?. rewrite old. apply in_or_app. auto. Qed.

  Lemma replaces_well_formed_before {a T T'} :
    replaces before after a T T' -> well_formed T -> well_formed before /\ 0 <= a.
  Proof.
    revert a T T'. from_the_change; [easy|..].
    - now intros (?%IH & _)%(well_formed_parts order).
    - intros (? & (? & ?)%IH)%well_formed_inside. split; [assumption | lia].
  Qed.

  Lemma replaces_nonnegative {a T T'} :
    replaces before after a T T' -> nonnegative after -> nonnegative T -> nonnegative T'.
  Proof.
    revert a T T'. from_the_change; [easy|..].
    - rewrite (nonnegative_permutation order), (nonnegative_permutation order'), !nonnegative_app.
      tauto.
    - rewrite !nonnegative_branch. tauto.
  Qed.

  Lemma replaces_well_formed {a T T'} :
    replaces before after a T T' -> well_formed T -> well_formed after ->
    (forall name, In name (names after) -> In name (names T) -> In name (names before)) ->
    well_formed T'.
  Proof.
    intros change (distinct & signs) (distinct' & signs') fresh.
    split; [|exact (replaces_nonnegative change signs' signs)].
    destruct (replaces_names change) as (rest & old & ->).
    rewrite old, NoDup_app_iff in distinct. destruct distinct as (_ & ? & apart).
    apply NoDup_app_iff. splits; [assumption..|]. intros name new outside.
    apply (apart name); [|assumption]. apply fresh; [assumption|].
    rewrite old. apply in_or_app. auto.
  Qed.

  Lemma replaces_local_sum g {a T T'} :
    replaces before after a T T' -> well_formed T ->
    (forall x, ~ In (leaf_name x) (names before) -> g x = 0) ->
    sum g (all_leaves T) = sum g (all_leaves before).
  Proof.
    revert a T T'. from_the_change; intros formed local; [reflexivity|..].
    - destruct (well_formed_parts order formed) as (formed_part & _ & apart).
      rewrite <- (IH formed_part local), (sum_permutation g _ (all_leaves (part ++ others)))
        by now rewrite order.
      rewrite flat_map_app, sum_app, (sum_zero g (all_leaves others)); [lia|].
      intros x outside%leaf_name_in_names. apply local.
      now intros ?%(replaces_keeps_names within)%apart.
    - apply well_formed_inside in formed as (_ & formed). cbn. rewrite app_nil_r. auto.
  Qed.

  (** ** The lower bound *)

  (** The fall of LB among the siblings, and k vehicles fewer on the path of length a above them. *)
  Definition guaranteed_drop Q a k := sum (bound Q) before - sum (bound Q) after + 2 * a * k.

  Lemma guaranteed_drop_le {Q} k {a T T'} :
    replaces before after a T T' -> 0 < Q -> well_formed T ->
    k * Q <= sum demand_of before - sum demand_of after ->
    guaranteed_drop Q a k <= sum (bound Q) T - sum (bound Q) T'.
  Proof.
    unfold guaranteed_drop. revert a T T'.
    from_the_change; intros Q_positive formed served; [lia|..].
    - rewrite (sum_permutation _ _ _ order), (sum_permutation _ _ _ order'), !sum_app.
      destruct (well_formed_parts order formed) as (formed_part & _).
      specialize (IH Q_positive formed_part served). lia.
    - apply well_formed_inside in formed as (sign & formed).
      specialize (IH Q_positive formed served). pose proof (replaces_demand within).
      assert (falls : k + traffic Q (sum demand_of inside') <= traffic Q (sum demand_of inside))
        by (apply traffic_falls; lia).
      apply (Z.mul_le_mono_nonneg_l _ _ _ sign) in falls. cbn. lia.
  Qed.

  Lemma guaranteed_drop_exact {Q} k {a T T'} :
    replaces before after a T T' -> 0 < Q -> k * Q = sum demand_of before - sum demand_of after ->
    guaranteed_drop Q a k = sum (bound Q) T - sum (bound Q) T'.
  Proof.
    unfold guaranteed_drop. revert a T T'.
    from_the_change; intros Q_positive served; [lia | specialize (IH Q_positive served) ..].
    - rewrite (sum_permutation _ _ _ order), (sum_permutation _ _ _ order'), !sum_app. lia.
    - pose proof (replaces_demand within).
      cbn. set (rest := sum demand_of inside') in *. pose proof (traffic_bounds Q_positive rest).
      rewrite (traffic_is Q_positive (k + traffic Q rest) (sum demand_of inside)); lia.
  Qed.

  (** ** Tours *)

  Lemma replaces_reach visited {a T T'} :
    replaces before after a T T' -> well_formed T ->
    (forall name, visited name = true -> In name (names before)) ->
    hits visited (all_leaves before) = true ->
    hits visited (all_leaves T) = true /\ reach visited T = reach visited before + a.
  Proof.
    revert a T T'. from_the_change; intros formed local hit; [split; [assumption | lia]|..].
    - destruct (well_formed_parts order formed) as (formed_part & _ & apart).
      rewrite (hits_permutation _ order), hits_app, (reach_permutation _ order), reach_app.
      destruct (IH formed_part local hit) as (-> & ->).
      rewrite (reach_missed _ others); [split; [reflexivity | lia]|].
      apply hits_none. intros name outside ?%local%(replaces_keeps_names within)%apart. auto.
    - apply well_formed_inside in formed as (_ & formed). rewrite hits_cons, reach_cons.
      cbn [leaves_of children]. destruct (IH formed local hit) as (-> & ->).
      cbn. split; [reflexivity | lia].
  Qed.

  (** Tours that serve only these siblings pay, besides, for the path above them. *)
  Lemma replaces_tours_cost {Q ts a T T'} :
    replaces before after a T T' -> well_formed T -> well_formed after ->
    serves Q ts before after -> (forall t, In t ts -> stops t <> []) ->
    tours_cost T ts = tours_cost before ts + 2 * a * sum vehicles ts.
  Proof.
    intros change formed (_ & signs) served busy.
    rewrite !tours_cost_by_reach, sum_scale, sum_add. apply sum_ext. intros t member.
    pose proof (fun name => stops_at_leaves (name := name) served signs member) as local.
    destruct (replaces_reach (visits t) change formed) as (_ & ->); [..|lia].
    - intros name (x & ? & <-)%local. now apply leaf_name_in_names.
    - specialize (busy t member). destruct (stops t) as [|(y & amount) later] eqn:listed; [easy|].
      assert (stop : visits t (leaf_name y) = true)
        by (apply visits_iff; rewrite listed; cbn; eauto).
      destruct (local _ stop) as (x & ? & same). apply hits_iff. exists x. now rewrite same.
  Qed.

  Lemma replaces_needs_no_more visited visited' {a T T'} :
    replaces before after a T T' -> well_formed T ->
    (forall name, ~ In name (names before) -> visited name = true -> visited' name = true) ->
    needs_no_more visited before visited' after -> needs_no_more visited T visited' T'.
  Proof.
    revert a T T'. from_the_change; intros formed elsewhere local; [assumption|..].
    - destruct (well_formed_parts order formed) as (? & (_ & signs) & apart).
      apply (needs_no_more_beside order order'); [auto|].
      apply fewer_stops_need_no_more; [exact signs|]. intros name outside. apply elsewhere.
      now intros ?%(replaces_keeps_names within)%apart.
    - apply well_formed_inside in formed as (? & ?). apply needs_no_more_under; auto.
  Qed.
End Replacement.

Arguments guaranteed_drop : clear implicits.

(** ** What a tour set leaves *)

Lemma left_over_needs_no_more visited left : forall before,
  well_formed before -> NoDup (names (map Tip left)) -> stay_in_place left before ->
  (forall name, In name (names before) -> visited name = true -> In name (names (map Tip left))) ->
  needs_no_more visited before visited (map Tip left).
Proof.
  induction left as [|x left IH]; intros before formed distinct stay only_left.
  - assert (missed : hits visited (all_leaves before) = false) by exact (hits_none _ _ only_left).
    unfold needs_no_more. now rewrite missed, reach_missed.
  - destruct (stay x (or_introl eq_refl)) as (y & (earlier & later & ->)%in_split & name & length).
    assert (order : Permutation (earlier ++ Tip y :: later) ([Tip y] ++ earlier ++ later))
      by (symmetry; exact (Permutation_middle _ _ _)).
    destruct (well_formed_parts order formed) as (_ & ? & apart).
    cbn [map] in distinct. rewrite names_cons in distinct.
    apply NoDup_cons_iff in distinct as (once & ?).
    apply (needs_no_more_beside (part' := [Tip x]) order (Permutation_refl _)); [|apply IH; auto].
    + unfold needs_no_more. cbn. rewrite name, length. split; [auto | lia].
    + intros z listed. destruct (stay z (or_intror listed)) as (w & member & same & ?).
      rewrite order in member. destruct member as [[= <-]|]; [|eauto].
      destruct once. cbn [name_of]. rewrite <- name, same.
      apply (leaf_name_in_names (map Tip left)), in_flat_map.
      exists (Tip z). split; [now apply in_map | now left].
    + intros other outside stop. destruct (only_left other) as [<-|]; auto.
      * rewrite (names_permutation order), names_app. apply in_or_app. auto.
      * destruct (apart (leaf_name x)); cbn; auto.
Qed.

(** The last clause of [approximate]. *)
Lemma left_over_costs_no_more {Q before left a T T'} :
  replaces before (map Tip left) a T T' -> well_formed T -> well_formed (map Tip left) ->
  stay_in_place left before ->
  forall later, solves Q later T' -> tours_cost T later <= tours_cost T' later.
Proof.
  intros change formed (distinct & _) stay later solved.
  apply (tours_cost_le solved). intros t member.
  apply (replaces_needs_no_more _ _ change formed); [auto|].
  apply left_over_needs_no_more; auto; [apply (replaces_well_formed_before change formed)|].
  intros name local (x & listed%leaf_name_in_names & <-)
    %(stops_at_leaves solved nonnegative_nil member).
  destruct (replaces_names change) as (rest & old & new), formed as (unique & _).
  rewrite old, NoDup_app_iff in unique. rewrite new, in_app_iff in listed.
  destruct listed; [assumption|]. now apply unique in local.
Qed.
