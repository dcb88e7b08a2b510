(** The sweep returns at most 2n routes and 4n deliveries. Each tour is paid for by a leaf that it
    removes, or whose full loads it peels. *)

From TreeCVRP Require Export Sweep.Potential Sweep.Routes Termination.Counting.

Section RouteCount.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).
  Notation swept := (sweeps I (size I - 1) (fresh_run I) (fun _ => empty_pile)).
  Let Q_positive := capacity_positive I I_valid.

  (** One argument counts both tours and stops, by giving each a price. *)
  Section Prices.
    Variables per_tour per_stop : Z.
    Hypothesis prices : 0 <= per_tour /\ 0 <= per_stop.

    Definition price t := per_tour + sum (fun _ => per_stop) (stops t).
    Definition total_price s := sum (fun set => sum price (tours set)) (taken s).

    Fixpoint worth b :=
      match b with
      | Tip x => per_tour + 2 * per_stop + when (Q <? leaf_demand x) (per_tour + per_stop)
      | Branch _ _ inside => sum worth inside
      end.

    Lemma leaf_worth x : per_tour + 2 * per_stop <= worth (Tip x).
    Proof. cbn. compare_cases; cbn; lia. Qed.

    Lemma worth_lengthen extra b : worth (lengthen extra b) = worth b.
    Proof. now destruct b. Qed.

    Lemma cascade_price a b : climbable Q a b -> sum price (tours (cascade Q a b)) <= worth b.
    Proof.
      cbn [cascade tours]. rewrite sum_app.
      induction 1 as [? x|? ? ? ? ? y z labelled _ IH].
      - pose proof (leaf_worth x). unfold price. cbn in *. lia.
      - pose proof (leaf_worth y). pose proof (leaf_worth z).
        rewrite (climb_through_level _ _ _ _ labelled). cbn [worth].
        rewrite (label_sum _ labelled). cbn [climb_level sent_home newest]. rewrite sum_app.
        unfold price in *. cbn [sum stops] in *. rewrite sum_app. cbn [sum]. lia.
    Qed.

    (** An inequality between prices, once the lists in it are known. *)
    Ltac add_up :=
      unfold total_price, branches; cbn - [cascade]; rewrite ?sum_app; cbn - [cascade];
      rewrite ?sum_app; unfold price in *; cbn - [cascade];
      repeat (compare_cases; try (exfalso; lia)); cbn [when]; lia.

    Lemma tuck_worth chain x : worth (tuck chain x) <= worth chain + worth (Tip x).
    Proof.
      pose proof (leaf_worth x). unfold tuck.
      destruct (label (children chain)) as [[]|] eqn:labelled; [|lia].
      destruct chain; [discriminate|]. cbn [Definitions.children worth] in *.
      rewrite (label_sum _ labelled). add_up.
    Qed.

    Lemma meet_pays_for_tours a s leaves chain x :
      pile_holds Q a (Pile leaves chain) -> leaf_demand x < Q ->
      let '(s', p', again) := meet Q a s leaves chain x in
      total_price s' + sum worth (branches p') + sum worth again <=
      total_price s + sum worth (branches (Pile leaves chain)) + worth (Tip x).
    Proof.
      intros (light & few & _) x_light.
      destruct leaves as [|y [|z [|]]]; try contradiction few;
        cbn [pile_leaves] in light; rewrite ?Forall_cons_iff in light; unfold is_light in light;
        cbn [meet]; unfold three_leaves, three_leaves_far, sort_three; repeat compare_cases; add_up.
    Qed.

    Lemma receive_pays_for_tours a s p b :
      pile_holds Q a p -> may_wait Q a b ->
      let '(s', p', again) := receive Q a s p b in
      total_price s' + sum worth (branches p') + sum worth again <=
      total_price s + sum worth (branches p) + worth b.
    Proof.
      intros holds waits. destruct b as [x|name length children]; cbn [receive].
      - destruct (Z.leb_spec Q (leaf_demand x)).
        { pose proof (traffic_bounds Q_positive (leaf_demand x + 1)).
          assert (leaf_demand x = Q -> traffic Q (leaf_demand x + 1) = 2)
            by (intros; apply (traffic_is Q_positive); lia).
          unfold peel, full_loads. compare_cases; [|add_up].
          assert (Q < leaf_demand x) by nia. add_up. }
        destruct p as [leaves [chain|]]; cbn [pile_chain pile_leaves];
          [destruct (_ =? _)|]; try now apply meet_pays_for_tours.
        pose proof (tuck_worth chain x). unfold total_price. cbn in *. lia.
      - apply cascade_price in waits. cbn [worth] in waits.
        destruct p as [leaves [chain|]]; cbn [pile_chain pile_leaves]; [|add_up].
        destruct holds as (_ & _ & held%cascade_price & _). add_up.
    Qed.

    Lemma hand_up_pays_for_tours a s p vertex length demand :
      pile_holds Q a p ->
      let '(s', handed) := hand_up Q a s p vertex length demand in
      total_price s' + sum worth handed <=
      total_price s + sum worth (branches p) + when (0 <? demand) (2 * per_tour + 3 * per_stop) + 0.
    Proof.
      intros _. unfold hand_up, unzip. cbn [children stem]. destruct (is_empty p) eqn:empty.
      { destruct p as [[] []]; try discriminate. compare_cases; add_up. }
      generalize (branches p). intros F.
      assert (sum worth (map (lengthen length) F) = sum worth F)
        by (rewrite sum_map; apply sum_ext; auto using worth_lengthen).
      destruct (label F) as [[inner y z]|] eqn:labelled; [|add_up].
      destruct (_ =? _); [|destruct (_ && _)]; try add_up.
      rewrite (label_sum _ labelled). pose proof (worth_lengthen length inner). add_up.
    Qed.

    Lemma tours_are_cheap final :
      swept final -> total_price final <= (2 * per_tour + 3 * per_stop + 0) * Z.of_nat (size I).
    Proof.
      apply (sweep_uses_little I_valid _ (fun p => sum worth (branches p)) worth). split.
      - cbn. lia.
      - intros. add_up.
      - intros a s p b _. apply receive_pays_for_tours.
      - exact hand_up_pays_for_tours.
      - intros s [[|y [|z [|]]] [chain|]] (_ & few & held); try contradiction few;
          try destruct held as (held%cascade_price & _); add_up.
    Qed.
  End Prices.

  Lemma routes_from_counts ts : forall opened,
    length (routes_from opened ts) = length ts /\
    how_many (flat_map snd (routes_from opened ts)) = how_many (all_deliveries opened (visits ts)).
  Proof.
    unfold visits. induction ts as [|t ts IH]; intros opened; [easy|].
    cbn [routes_from flat_map length snd]. rewrite all_deliveries_app, !sum_app.
    rewrite (sum_permutation _ _ _ (order_permutes _)).
    now destruct (IH (after_visits opened (visits_at (vehicles t) (stops t)))) as (-> & ->).
  Qed.

  Theorem routes_are_few final :
    swept final -> (length (routes_of (taken final)) <= 2 * size I)%nat.
  Proof.
    intros paid%(tours_are_cheap 1 0); [|lia]. unfold routes_of.
    rewrite (proj1 (routes_from_counts _ _)).
    unfold total_price in paid. rewrite <- sum_flat_map, (sum_ext _ (fun _ => 1)) in paid.
    - rewrite <- length_as_sum in paid. lia.
    - intros t _. unfold price. now rewrite sum_zero.
  Qed.

  (** There are at most 3n stops, and each delivery but a stop's last finishes a client. *)
  Theorem deliveries_are_few final :
    swept final -> complete I final ->
    (length (flat_map snd (routes_of (taken final))) <= 4 * size I)%nat.
  Proof.
    intros paid%(tours_are_cheap 0 1) (_ & _ & moved); [|lia].
    pose proof (moves_keep_track (size I) _ _ _ _ _ moved []) as tracked.
    rewrite !app_nil_r in tracked.
    destruct (tracked _ (clients_consistent (I := I))) as (_ & _ & few & _).
    assert (all_stops : how_many (all_visits final) = total_price 0 1 final).
    { unfold all_visits, visits, total_price. rewrite <- sum_flat_map, sum_flat_map.
      apply sum_ext. intros t _. unfold visits_at. now rewrite sum_map. }
    assert (one_each : entries empty_shelf (clients I) <= how_many (seq 0 (size I))).
    { unfold entries, clients, live. rewrite sum_flat_map. apply sum_le. intros v _.
      rewrite client_leaves. now compare_cases. }
    rewrite <- length_as_sum, seq_length in one_each. apply Nat2Z.inj_le.
    unfold routes_of. rewrite length_as_sum, (proj2 (routes_from_counts _ _)).
    unfold entries at 1 in few. unfold all_visits in *. cbn [sum] in few. lia.
  Qed.
End RouteCount.
