(** Lemma 2: safe changes and 4/3-approximate tour sets, in any order, give a 4/3-approximation. *)

From TreeCVRP Require Export Paper.Hang.

Lemma serves_then_solves Q first later T T' :
  serves Q first T T' -> solves Q later T' -> solves Q (first ++ later) T.
Proof.
  intros (sound & exact) (sound_later & exact_later). split.
  - intros t [|]%in_app_or; auto.
  - intros name. rewrite exact, exact_later. unfold delivered. rewrite sum_app. lia.
Qed.

Lemma tours_cost_app T first later :
  tours_cost T (first ++ later) = tours_cost T first + tours_cost T later.
Proof. rewrite !tours_cost_by_reach. apply sum_app. Qed.

Lemma no_demand_no_tours Q T : nonnegative T -> sum demand_of T = 0 -> solves Q [] T.
Proof.
  rewrite demand_by_leaves. intros signs empty. split; [easy|]. intros name.
  apply sum_zero. intros x member. pose proof (nonnegative_leaf _ _ signs member).
  pose proof (term_le_sum _ _ x (fun y => nonnegative_leaf T y signs) member).
  compare_cases; cbn; lia.
Qed.

Section AnyOrder.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma no_demand_no_bound T : nonnegative T -> sum demand_of T = 0 -> sum (bound Q) T = 0.
  Proof.
    induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      [reflexivity|..]; intros (_ & sign & signs_inside & signs)%nonnegative_cons empty;
      pose proof (nonnegative_demand _ signs); cbn in *.
    - replace (leaf_demand x) with 0 by lia. rewrite (traffic_zero Q_positive), IH; auto; lia.
    - assert (empty_inside : sum demand_of inside = 0) by lia.
      rewrite empty_inside, (traffic_zero Q_positive), IH, IH_inside; auto; lia.
  Qed.

  (** For any notion of step that, in a well-formed tree, does only what the lemma allows. *)
  Theorem any_order_of (step : forest -> Z -> forest -> Prop) :
    (forall T cost T', well_formed T -> step T cost T' -> safe_or_approximate Q T cost T') ->
    forall T total last,
      well_formed T -> sequence step T total last -> sum demand_of last = 0 ->
      3 * total <= 4 * sum (bound Q) T /\ exists ts, solves Q ts T /\ tours_cost T ts <= total.
  Proof.
    intros allowed T total last formed steps empty.
    induction steps as [T|T cost T' total last first _ IH].
    - destruct formed as (_ & signs). rewrite no_demand_no_bound by assumption. split; [lia|].
      exists []. rewrite tours_cost_by_reach. split; [now apply no_demand_no_tours | reflexivity].
    - destruct (allowed _ _ _ formed first) as [(safe_step & ->)|(set & approximate_step & ->)].
      + destruct safe_step as (formed' & <- & lift).
        destruct (IH formed' empty) as (ratio & new & (old & solved & ?)%lift & ?).
        split; [assumption|]. exists old. split; [assumption | lia].
      + destruct approximate_step as (formed' & served & true_cost & ratio & unchanged).
        destruct (IH formed' empty) as (ratio_later & later & solved & ?).
        split; [lia|]. exists (tours set ++ later). specialize (unchanged later solved).
        rewrite tours_cost_app. split; [eauto using serves_then_solves | lia].
  Qed.

  Theorem any_order T total last :
    well_formed T -> sequence (safe_or_approximate Q) T total last -> sum demand_of last = 0 ->
    3 * total <= 4 * sum (bound Q) T /\ exists ts, solves Q ts T /\ tours_cost T ts <= total.
  Proof. now apply any_order_of. Qed.
End AnyOrder.

(** From the instance to routes on its own vertices. *)
Theorem any_order_routes_of (step : forest -> Z -> forest -> Prop) I :
  valid I ->
  (forall T cost T',
     well_formed T -> step T cost T' -> safe_or_approximate (capacity I) T cost T') ->
  forall T total last,
    is_working_tree I T -> sequence step T total last -> sum demand_of last = 0 ->
    3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof.
  intros I_valid allowed T total last (formed & <- & lift)%(hang_safe I_valid) steps empty.
  destruct (any_order_of (capacity_positive I I_valid) step allowed T total last formed steps empty)
    as (ratio & ts & (routes & ? & ?)%lift & ?).
  split; [assumption|]. exists routes. split; [assumption | lia].
Qed.

Theorem any_order_routes I T total last :
  valid I -> is_working_tree I T ->
  sequence (safe_or_approximate (capacity I)) T total last -> sum demand_of last = 0 ->
  3 * total <= 4 * lower_bound I /\ exists routes, feasible I routes /\ cost I routes <= total.
Proof. intros I_valid. now apply any_order_routes_of. Qed.
