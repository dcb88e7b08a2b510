(** A vehicle is heavy on an edge if it carries over half a load from below it. Its heavy edges form
    one path from the depot. So prices on the vertices give a lower bound, as in linear duality. *)

From TreeCVRP Require Export Instances.Walks.

Definition load_below I (deliveries : list (nat * Z)) e : Z :=
  sum (fun '(v, amount) => when (below I e v) amount) deliveries.

Definition is_heavy_on I deliveries e : bool := capacity I / 2 <? load_below I deliveries e.

Definition heavy_vehicles I (routes : list route) e : Z :=
  sum (fun '(count, deliveries) => when (is_heavy_on I deliveries e) count) routes.

(** By how much the price goes up along the edge e. *)
Definition rise I (price : nat -> Z) e : Z := price e - price (parent I e).

(** No price is below the depot's, and none changes faster than the distance. *)
Definition is_fair I price e : Prop :=
  price 0%nat <= price e /\ - edge_length I e <= rise I price e <= edge_length I e.

(** The fewest heavy vehicles with which the traffic of a demand d can carry it. *)
Definition fewest_heavy Q d : Z := traffic (Q - Q / 2) (d - traffic Q d * (Q / 2)).

(** What the edge e adds to half the bound, if the price goes up along it by [change]. *)
Definition edge_share I change e : Z :=
  let vehicles := traffic (capacity I) (demand_below I e) in
  edge_length I e * vehicles -
  Z.max (change * vehicles) (change * fewest_heavy (capacity I) (demand_below I e)).

Lemma half_load Q : 2 * (Q / 2) <= Q <= 2 * (Q / 2) + 1.
Proof. Z.div_mod_to_equations. lia. Qed.

Section HeavyVehicles.
  Context {I} (I_valid : valid I).
  #[local] Set Default Proof Using "I_valid".

  Lemma rises_along_path price n v :
    (v < n)%nat ->
    sum (fun e => when (below I e v) (rise I price e)) (seq 0 n) = price v - price 0%nat.
  Proof.
    unfold rise. induction v as [|v not_depot IH] using (from_the_depot I_valid); intros in_range.
    - rewrite sum_zero; [lia|]. intros [|e] _; rewrite (below_depot I_valid); [|reflexivity].
      rewrite (parent_of_depot I_valid). cbn. lia.
    - pose proof (parent_earlier I_valid v not_depot) as earlier.
      erewrite (sum_differs_at v), IH; [|lia | assumption |].
      + rewrite (below_self I_valid), (earlier_not_below I_valid _ _ earlier). cbn. lia.
      + intros e _ other%Nat.eqb_neq. now rewrite (below_step I_valid e v), other.
  Qed.

  (** ** One vehicle *)

  Section Vehicle.
    Context (deliveries : list (nat * Z)).
    Context (allowed :
      sum snd deliveries <= capacity I /\
      forall v amount, In (v, amount) deliveries -> (v < size I)%nat /\ 0 <= amount).
    #[local] Set Default Proof Using "I_valid allowed".
    Notation load := (load_below I deliveries).
    Notation heavy := (is_heavy_on I deliveries).

    Lemma load_fits e : load e <= when (meets I e (map fst deliveries)) (capacity I).
    Proof.
      destruct allowed as (fits & nonneg), (meets I e _) eqn:stops_below; cbn [when].
      - rewrite <- fits. apply sum_le. intros [v amount] (_ & ?)%nonneg. below_cases.
      - apply Z.eq_le_incl, sum_zero. intros [v amount] delivery%(in_map fst).
        destruct (below I e v) eqn:v_below; [|reflexivity].
        apply not_true_iff_false in stops_below as []. apply existsb_exists. eauto.
    Qed.

    Lemma load_grows_upwards e u : below I e u = true -> load u <= load e.
    Proof.
      intros u_below. apply sum_le. intros [v amount] (_ & ?)%allowed.
      generalize (below_trans I_valid e u v u_below). below_cases.
    Qed.

    Lemma loads_apart e u : (e <= u)%nat -> below I e u = false -> load e + load u <= capacity I.
    Proof.
      intros earlier apart. destruct allowed as (fits & nonneg). rewrite <- fits.
      unfold load_below. rewrite sum_add. apply sum_le. intros [v amount] (in_tree & ?)%nonneg.
      generalize (below_later I_valid u v), (subtree_is_interval I_valid e u v).
      rewrite apart. below_cases.
    Qed.

    Lemma heavy_edges_are_a_path e u : heavy u = true -> (e <= u)%nat -> heavy e = below I e u.
    Proof.
      unfold is_heavy_on. intros ?%Z.ltb_lt earlier. pose proof (half_load (capacity I)).
      destruct (below I e u) eqn:u_below.
      - apply load_grows_upwards in u_below. apply Z.ltb_lt. lia.
      - apply loads_apart in u_below; [|assumption]. apply Z.ltb_ge. lia.
    Qed.

    (** The rises up to the last heavy edge are those along its path. *)
    Lemma heavy_rises_nonneg price n :
      (forall v, (v < n)%nat -> price 0%nat <= price v) ->
      0 <= sum (fun e => when (heavy e) (rise I price e)) (seq 0 n).
    Proof.
      induction n as [|u IH]; intros not_cheaper; [reflexivity|]. destruct (heavy u) eqn:u_heavy.
      - rewrite (sum_ext _ (fun e => when (below I e u) (rise I price e))).
        + rewrite rises_along_path by lia. specialize (not_cheaper u). lia.
        + intros e ?%in_seq. now rewrite (heavy_edges_are_a_path e u) by (assumption || lia).
      - rewrite sum_last, u_heavy, Z.add_0_r. auto.
    Qed.
  End Vehicle.

  (** ** All the vehicles *)

  Context (routes : list route) (is_feasible : feasible I routes).
  #[local] Set Default Proof Using "I_valid is_feasible".

  Lemma heavy_le_vehicles e : heavy_vehicles I routes e <= vehicles_below I routes e.
  Proof.
    apply sum_le. intros [count deliveries] (some & allowed)%is_feasible.
    pose proof (capacity_positive I I_valid). pose proof (half_load (capacity I)).
    generalize (load_fits deliveries allowed e). unfold is_heavy_on.
    compare_cases; destruct (meets I e _); cbn [when]; lia.
  Qed.

  (** Each vehicle carries half a load, and only a heavy one carries the other half. *)
  Lemma demand_le_halves e :
    demand_below I e <= capacity I / 2 * vehicles_below I routes e +
                        (capacity I - capacity I / 2) * heavy_vehicles I routes e.
  Proof.
    unfold demand_below, vehicles_below, heavy_vehicles.
    rewrite (sum_ext _ (fun v => when (below I e v) 1 * demand I v)) by (intros; below_cases).
    rewrite (demand_by_deliveries I_valid routes), !sum_scale, sum_add by assumption.
    apply sum_le. intros [count deliveries] (some & allowed)%is_feasible.
    replace (sum _ deliveries) with (load_below I deliveries e)
      by (apply sum_ext; intros [v amount] _; below_cases).
    pose proof (capacity_positive I I_valid). pose proof (half_load (capacity I)).
    generalize (load_fits deliveries allowed e). unfold is_heavy_on.
    compare_cases; destruct (meets I e _); cbn [when]; nia.
  Qed.

  (** Each heavy vehicle that is missing takes one more vehicle than the traffic. *)
  Lemma too_few_heavy e :
    fewest_heavy (capacity I) (demand_below I e) - heavy_vehicles I routes e <=
    vehicles_below I routes e - traffic (capacity I) (demand_below I e).
  Proof.
    pose proof (traffic_le_vehicles I_valid routes e is_feasible) as enough_vehicles.
    generalize (demand_le_halves e), (half_load (capacity I)), (capacity_positive I I_valid).
    unfold fewest_heavy. set (half := capacity I / 2). intros carried halves Q_positive.
    set (vehicles := traffic (capacity I) _) in *. set (used := vehicles_below I routes e) in *.
    assert (rest_positive : 0 < capacity I - half) by lia.
    pose proof (traffic_bounds rest_positive (demand_below I e - vehicles * half)) as (needed & _).
    assert (half * (used - vehicles) <= (capacity I - half) * (used - vehicles))
      by (apply Z.mul_le_mono_nonneg_r; lia).
    apply Z.lt_pred_le, (Z.mul_lt_mono_pos_r _ _ _ rest_positive). lia.
  Qed.

  Lemma edge_share_is_paid change e :
    - edge_length I e <= change <= edge_length I e ->
    edge_share I change e + change * heavy_vehicles I routes e <=
    edge_length I e * vehicles_below I routes e.
  Proof.
    intros within. unfold edge_share.
    pose proof (traffic_le_vehicles I_valid routes e is_feasible).
    destruct (Z.le_ge_cases 0 change).
    - pose proof (heavy_le_vehicles e). nia.
    - pose proof (too_few_heavy e). nia.
  Qed.

  Lemma all_heavy_rises_nonneg price :
    (forall v, (v < size I)%nat -> price 0%nat <= price v) ->
    0 <= sum (fun e => rise I price e * heavy_vehicles I routes e) (vertices I).
  Proof.
    intros not_cheaper. erewrite sum_ext by (intros; apply sum_scale).
    rewrite sum_swap. apply sum_nonneg. intros [count deliveries] (some & allowed)%is_feasible.
    rewrite (sum_ext _ (fun e => count * when (is_heavy_on I deliveries e) (rise I price e)))
      by (intros e _; destruct (is_heavy_on I deliveries e); cbn [when]; lia).
    rewrite <- sum_scale. apply Z.mul_nonneg_nonneg; [lia | now apply heavy_rises_nonneg].
  Qed.

  Theorem fair_prices_bound_cost price :
    (forall e, (e < size I)%nat -> is_fair I price e) ->
    2 * sum (fun e => edge_share I (rise I price e) e) (vertices I) <= cost I routes.
  Proof.
    intros fair. rewrite <- (vehicles_le_cost I_valid routes is_feasible).
    pose proof (all_heavy_rises_nonneg price (fun v in_tree => proj1 (fair v in_tree))) as rises.
    transitivity (2 * (sum (fun e => edge_share I (rise I price e) e) (vertices I) +
                       sum (fun e => rise I price e * heavy_vehicles I routes e) (vertices I)));
      [lia|].
    rewrite sum_add, sum_scale. apply sum_le. intros e (_ & in_tree)%in_seq.
    pose proof (edge_share_is_paid _ e (proj2 (fair e in_tree))). lia.
  Qed.
End HeavyVehicles.
