(** The working tree's lengths are never optimistic about the instance's. *)

From TreeCVRP Require Export Sweep.Provenance Steps.Chains Instances.Walks.

Definition clients_in (stops : list (leaf * Z)) := flat_map (fun s => clients_of (fst s)) stops.

Lemma clients_of_origin x : clients_of x = clients_of (Leaf 0 0 0 (leaf_clients x)).
Proof. now destruct x. Qed.

Section Placement.
  Context {I : instance} (I_valid : valid I).
  Notation Q := (capacity I).

  (** From the instance's vertex u, the leaf's edge is long enough to reach all its clients. *)
  Definition near u x := span I u (clients_of x) <= leaf_length x.

  (** The same for a branch: its stem reaches a vertex v below u, where its children are placed. *)
  Inductive placed u : node -> Prop :=
  | placed_leaf x : near u x -> placed u (Tip x)
  | placed_branch v name length children :
      span I u [v] <= length -> span I v [u] <= 0 -> Forall (placed v) children ->
      placed u (Branch name length children).

  Lemma placed_tip u x : placed u (Tip x) <-> near u x.
  Proof. split; [now inversion 1 | apply placed_leaf]. Qed.

  Lemma placed_tips u leaves : Forall (placed u) (map Tip leaves) <-> Forall (near u) leaves.
  Proof. rewrite Forall_map. split; apply Forall_impl; apply placed_tip. Qed.

  Lemma near_same_clients u x y :
    leaf_clients y = leaf_clients x -> leaf_length x <= leaf_length y -> near u x -> near u y.
  Proof. unfold near. rewrite (clients_of_origin x), (clients_of_origin y). intros ->. lia. Qed.

  Lemma near_unite u x y : near u x -> near u y -> near u (unite x y).
  Proof.
    unfold near. cbn. rewrite app_nil_r.
    pose proof (span_app I_valid u (clients_of x) (clients_of y)). lia.
  Qed.

  Lemma near_lower u v x : span I v [u] <= 0 -> near u x -> near v x.
  Proof. unfold near. pose proof (span_via I_valid v u (clients_of x)). lia. Qed.

  Lemma placed_lengthen u v length b :
    span I u [v] <= length -> span I v [u] <= 0 -> placed v b -> placed u (lengthen length b).
  Proof.
    intros down up [x reach|w ? ? ? ? ? ?]; cbn.
    - constructor. unfold near in *. pose proof (span_via I_valid u v (clients_of x)).
      destruct x. cbn in *. lia.
    - pose proof (span_via I_valid u v [w]). pose proof (span_via I_valid w v [u]).
      apply (placed_branch u w); auto; lia.
  Qed.

  (** ** Tours *)

  Definition real_cost (ts : list tour) :=
    sum (fun t => 2 * vehicles t * span I 0 (clients_in (stops t))) ts.
  Definition drivable t := 1 <= vehicles t /\ load t <= Q.

  (** The tours respect Q, and in the instance they cost no more than is stated. *)
  Definition honest set := Forall drivable (tours set) /\ real_cost (tours set) <= stated_cost set.

  Lemma span_stops u stops :
    Forall (fun s => near u (fst s)) stops ->
    span I u (clients_in stops) <= sum (fun s => leaf_length (fst s)) stops.
  Proof.
    unfold clients_in, near. induction 1; cbn; [rewrite (span_nil I_valid); lia|].
    etransitivity; [apply (span_app I_valid) | lia].
  Qed.

  Lemma single_tour_honest u a count stops cost left :
    span I 0 [u] <= a -> Forall (fun s => near u (fst s)) stops -> drivable (Tour count stops) ->
    2 * count * (a + sum (fun s => leaf_length (fst s)) stops) <= cost ->
    honest (TourSet [Tour count stops] cost left).
  Proof.
    intros ? ?%span_stops fits ?. split; [now repeat constructor; apply fits|].
    pose proof (span_via I_valid 0 u (clients_in stops)). destruct fits as (? & _).
    cbn - [clients_in] in *. nia.
  Qed.

  Lemma one_tour_each_honest u a leaves :
    span I 0 [u] <= a -> Forall (near u) leaves -> Forall (fun x => leaf_demand x <= Q) leaves ->
    honest (one_tour_each a leaves).
  Proof.
    unfold honest, real_cost, drivable, near. intros ?.
    induction 1 as [|x ? ? _ IH]; cbn; [easy|]. intros (? & (? & ?)%IH)%Forall_cons_iff.
    pose proof (span_via I_valid 0 u (clients_of x)). rewrite app_nil_r. cbn in *.
    split; [constructor; cbn; auto|]; lia.
  Qed.

  (** The newest vehicle is still at the top of what has been climbed, and has paid to go home. *)
  Lemma climb_honest a b : climbable Q a b -> forall u, span I 0 [u] <= a -> placed u b ->
    let c := climb_through Q a b in
    Forall drivable (sent_home c) /\
    real_cost (sent_home c) + 2 * (a + span I u (clients_in (newest c))) <= climb_cost c.
  Proof.
    induction 1 as [a x|a name length children inner first second labelled _ IH]; intros u ? at_u.
    - apply placed_tip in at_u. unfold near in at_u. cbn. rewrite app_nil_r. split; auto. lia.
    - inversion_clear at_u as [|v ? ? ? ? ? at_v].
      rewrite (proj1 (label_spec _ _ _ _ labelled)), !Forall_cons_iff, !placed_tip in at_v.
      destruct at_v as (inner_placed & near_first & near_second & _).
      pose proof (span_via I_valid 0 u [v]). destruct (IH v) as (? & ?); [lia|assumption|].
      rewrite (climb_through_level _ _ _ _ labelled).
      set (c := climb_through Q (a + length) inner) in *. split.
      + apply Forall_app. split; auto. repeat constructor; cbn; rewrite ?sum_app; cbn; lia.
      + unfold real_cost, clients_in, near in *. cbn. rewrite sum_app. cbn.
        rewrite flat_map_app. cbn. rewrite !app_nil_r.
        set (so_far := flat_map _ (newest c)) in *.
        pose proof (span_via I_valid 0 v (so_far ++ clients_of second)).
        pose proof (span_app I_valid v so_far (clients_of second)).
        pose proof (span_via I_valid u v (clients_of first ++ clients_of second)).
        pose proof (span_app I_valid v (clients_of first) (clients_of second)). lia.
  Qed.

  Lemma cascade_honest u a b :
    climbable Q a b -> span I 0 [u] <= a -> placed u b -> honest (cascade Q a b).
  Proof.
    intros long ? ?. destruct (climb_honest a b long u) as (? & ?); auto.
    pose proof (newest_load (capacity_positive I I_valid) a b long).
    pose proof (traffic_bounds (capacity_positive I I_valid) (demand_of b)).
    pose proof (span_via I_valid 0 u (clients_in (newest (climb_through Q a b)))). split.
    - apply Forall_app. split; auto. repeat constructor; cbn; lia.
    - unfold real_cost in *. cbn - [clients_in]. rewrite sum_app. cbn - [clients_in]. lia.
  Qed.
End Placement.
Arguments near : clear implicits.
Arguments placed : clear implicits.
Arguments honest : clear implicits.
