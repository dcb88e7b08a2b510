(** The cascade on a long p-chain, for every p: its tours, their loads, the edges that they cross
    and their cost. *)

From TreeCVRP Require Export Paper.Crossings.

Section Cascade.
  Context {Q : Z} (Q_positive : 0 < Q).
  Notation cascade_tours a b := (tours (cascade Q a b)).

  Ltac up_the_chain :=
    induction 1 as [a x light|a name length children inner first second labelled lower IH fits].

  (** ** Loads *)

  (** The newest vehicle has room for some, but not all, of the next v_i^2. *)
  Lemma room_left {a inner first second} :
    climbable Q a inner -> level_fits Q (demand_of inner) first second ->
    0 < Q - sum snd (newest (climb_through Q a inner)) < leaf_demand second.
  Proof.
    intros lower fits. rewrite (newest_load Q_positive _ _ lower). unfold level_fits in fits. lia.
  Qed.

  Theorem cascade_count a b :
    climbable Q a b -> Z.of_nat (length (cascade_tours a b)) = traffic Q (demand_of b).
  Proof.
    cbn [cascade tours]. up_the_chain.
    - unfold is_light in light. cbn. rewrite (traffic_one Q_positive); lia.
    - rewrite (climb_through_level _ _ _ _ labelled). cbn - [Z.of_nat].
      rewrite (label_sum _ labelled). cbn [demand_of].
      rewrite (level_traffic Q_positive _ _ _ fits).
      rewrite !app_length in *. cbn [Datatypes.length] in *. lia.
  Qed.

  Theorem cascade_full a b :
    climbable Q a b -> forall t, In t (removelast (cascade_tours a b)) -> load t = Q.
  Proof.
    cbn [cascade tours]. rewrite removelast_last. up_the_chain; [easy|].
    rewrite (climb_through_level _ _ _ _ labelled). intros t [|[<-|[]]]%in_app_or; [auto|].
    unfold load. cbn. rewrite sum_app. cbn. lia.
  Qed.

  Lemma cascade_stops a b :
    climbable Q a b -> forall t, In t (cascade_tours a b) ->
    vehicles t = 1 /\ stops t <> [] /\ Forall (fun s => 0 < snd s) (stops t) /\
    incl (map fst (stops t)) (leaves_of b).
  Proof.
    cbn [cascade tours]. up_the_chain.
    - intros t [<-|[]]. cbn. splits; try easy. repeat constructor. apply light.
    - pose proof (room_left lower fits).
      destruct (level_leaves_light Q_positive _ _ _ fits) as ([] & _).
      rewrite (climb_through_level _ _ _ _ labelled). unfold incl in *.
      setoid_rewrite (level_leaves labelled). setoid_rewrite in_app_iff in IH.
      intros t [[sent|[<-|[]]]%in_app_or|[<-|[]]]%in_app_or;
        cbn [vehicles stops newest climb_level].
      + destruct (IH t (or_introl sent)) as (? & ? & ? & ?). auto 6.
      + destruct (IH _ (or_intror (in_eq _ _))) as (_ & _ & ? & ?). splits.
        * reflexivity.
        * now intros (_ & ?)%app_eq_nil.
        * apply Forall_app. split; [assumption|]. repeat constructor. cbn. lia.
        * rewrite map_app. intros y [|[<-|[]]]%in_app_or; auto.
      + splits; [easy | easy | repeat constructor; cbn; lia | cbn; tauto].
  Qed.

  Lemma cascade_vehicles a b :
    climbable Q a b -> sum vehicles (cascade_tours a b) = traffic Q (demand_of b).
  Proof.
    intros long. rewrite <- (cascade_count _ _ long), (sum_ext _ (fun _ => 1)).
    - induction (cascade_tours a b); cbn [sum length]; lia.
    - now intros t ?%(cascade_stops _ _ long).
  Qed.

  Lemma cascade_delivers a b place :
    climbable Q a b -> delivered (cascade_tours a b) place = demand_at [b] place.
  Proof.
    unfold delivered, demand_at. cbn [cascade tours flat_map]. rewrite app_nil_r.
    up_the_chain; [cbn; lia|]. rewrite (climb_through_level _ _ _ _ labelled). cbn.
    rewrite sum_flat_map, (label_sum _ labelled), <- IH. repeat (rewrite !sum_app; cbn).
    repeat compare_cases; cbn; lia.
  Qed.

  Theorem cascade_solves a b : climbable Q a b -> solves Q (cascade_tours a b) [b].
  Proof.
    intros long. split; [|intros place; rewrite cascade_delivers by assumption; cbn; lia].
    intros t member. destruct (cascade_stops _ _ long t member) as (-> & _ & ? & _).
    splits; [reflexivity | |assumption]. apply in_app_or in member as [sent|[<-|[]]].
    - rewrite (cascade_full _ _ long); [reflexivity|]. cbn. now rewrite removelast_last.
    - unfold load. cbn. rewrite (newest_load Q_positive _ _ long).
      pose proof (traffic_bounds Q_positive (demand_of b)). lia.
  Qed.

  (** ** The traffic pattern *)

  Lemma all_cross_the_stem a b :
    climbable Q a b -> crossings (cascade_tours a b) b = traffic Q (demand_of b).
  Proof.
    intros long. rewrite <- (cascade_vehicles _ _ long). apply sum_ext.
    intros t (_ & busy & _ & inside)%(cascade_stops _ _ long).
    change (crosses t b) with (stops_below (stops t) b). now rewrite stops_below_inside.
  Qed.

  (** A new level leaves the crossings below it as they were. *)
  Lemma level_crossings {a name length children inner first second}
      (b := Branch name length children) :
    label children = Some (Level inner first second) -> climbable Q (a + length) inner ->
    well_formed [b] ->
    (forall e, In e (nodes_of inner) ->
       crossings (cascade_tours a b) e = crossings (cascade_tours (a + length) inner) e) /\
    crossings (cascade_tours a b) (Tip first) = 1 /\ crossings (cascade_tours a b) (Tip second) = 2.
  Proof.
    intros labelled lower (_ & separate & different)%(level_well_formed labelled).
    pose proof (cascade_stops _ _ lower) as lower_stops.
    unfold b, crossings. cbn [cascade tours] in *.
    rewrite (climb_through_level _ _ _ _ labelled). set (c := climb_through Q _ inner) in *.
    change crosses with (fun t => stops_below (stops t)). cbn [climb_level sent_home newest].
    assert (missed : forall x t,
              In x [first; second] -> In t (sent_home c ++ [Tour 1 (newest c)]) ->
              stops_below (stops t) (Tip x) = false).
    { intros x t top (_ & _ & _ & inside)%lower_stops. apply (stops_below_outside _ _ _ inside).
      intros ? y [<-|[]] below. apply not_eq_sym, separate; assumption. }
    splits; [intros e member|..]; rewrite !sum_app; cbn [sum stops vehicles];
      rewrite stops_below_app.
    - assert (outside : apart (leaves_of e) [first; second]).
      { intros x y ?%(leaves_of_node [inner]); cbn in *; rewrite app_nil_r in *; auto. }
      rewrite !(fun x rest inside => stops_below_outside (x :: rest) e _ inside outside),
        orb_false_r by (intros x; cbn; tauto).
      cbn. lia.
    - rewrite sum_zero by (intros; rewrite missed; auto with datatypes).
      rewrite (missed _ (Tour 1 (newest c))) by auto with datatypes.
      cbn. repeat compare_cases; cbn; lia.
    - rewrite sum_zero by (intros; rewrite missed; auto with datatypes).
      rewrite (missed _ (Tour 1 (newest c))) by auto with datatypes.
      cbn. repeat compare_cases; cbn; lia.
  Qed.

  (** ** Cost *)

  Lemma cascade_cost a b :
    climbable Q a b -> well_formed [b] ->
    stated_cost (cascade Q a b) =
    tours_cost [b] (cascade_tours a b) + 2 * a * traffic Q (demand_of b).
  Proof.
    intros long. generalize (all_cross_the_stem _ _ long). revert long.
    unfold tours_cost. cbn [flat_map]. rewrite app_nil_r.
    up_the_chain; intros at_stem formed; cbn [nodes_of sum]; rewrite at_stem.
    - unfold is_light in light. cbn. rewrite (traffic_one Q_positive); lia.
    - destruct (level_crossings labelled lower formed) as (same & once & twice).
      specialize (IH (all_cross_the_stem _ _ lower) (proj1 (level_well_formed labelled formed))).
      rewrite sum_flat_map, (label_sum _ labelled). cbn [nodes_of sum]. rewrite once, twice.
      erewrite (sum_ext _ _ (nodes_of inner)) by (intros e ->%same; reflexivity).
      cbn [cascade stated_cost demand_of stem] in *. rewrite (label_sum _ labelled).
      rewrite (climb_through_level _ _ _ _ labelled). cbn [demand_of climb_cost climb_level].
      rewrite (level_traffic Q_positive _ _ _ fits). lia.
  Qed.

  Lemma cascade_sound a b :
    climbable Q a b -> well_formed [b] -> sound_among Q a [b] (cascade Q a b).
  Proof.
    intros long formed. split.
    - split; [constructor | easy].
    - easy.
    - now apply cascade_solves.
    - now intros t ?%(cascade_stops _ _ long).
    - rewrite cascade_vehicles by assumption. now apply cascade_cost.
  Qed.
End Cascade.
