(** [treecvrp_spec.heavy.heavy_bound] makes any prices fair, and adds up the edges' shares. So it
    returns a number that no feasible solution's cost is below. *)

From TreeCVRP Require Export Bounds.HeavyVehicles Python.Instance Generated.spec_heavy.

Section HeavyBound.
  Context {I} (I_valid : valid I) (ids : list val) (length_places demand_places : val).
  Notation encoded := (of_instance ids length_places demand_places I).
  #[local] Set Default Proof Using "I_valid".

  (** The prices before v are fair, and [total] has the shares of their edges. *)
  Definition priced_up_to v price total : Prop :=
    price 0%nat = 0 /\ (forall e, (e < v)%nat -> is_fair I price e) /\
    total = sum (fun e => edge_share I (rise I price e) e) (seq 0 v).

  Lemma depot_is_priced : priced_up_to 1 (fun _ => 0) 0.
  Proof.
    unfold priced_up_to, is_fair, rise, edge_share. splits; [reflexivity | |].
    - intros e _. pose proof (edge_length_nonneg I_valid e). lia.
    - cbn [seq sum]. rewrite (depot_has_no_edge I_valid). lia.
  Qed.

  Lemma next_is_priced v price total change :
    (0 < v)%nat -> priced_up_to v price total ->
    - Z.min (price (parent I v)) (edge_length I v) <= change <= edge_length I v ->
    priced_up_to (S v) (update price v (price (parent I v) + change))
                 (total + edge_share I change v).
  Proof.
    intros not_depot (at_depot & fair & ->) within. set (new := update price v _).
    assert (kept : forall e, (e < v)%nat -> new e = price e).
    { intros. unfold new, update. compare_vertices; lia. }
    assert (rise_kept : forall e, (e < v)%nat -> rise I new e = rise I price e).
    { intros e earlier. unfold rise. rewrite !kept; try easy. destruct e as [|e].
      - now rewrite (parent_of_depot I_valid).
      - pose proof (parent_earlier I_valid (S e)). lia. }
    assert (at_v : new v = price (parent I v) + change).
    { unfold new, update. now rewrite Nat.eqb_refl. }
    assert (rise_at_v : rise I new v = change).
    { unfold rise. rewrite at_v, kept by now apply parent_earlier. lia. }
    unfold priced_up_to, is_fair. rewrite kept by assumption. splits; [assumption | |].
    - intros e in_range. destruct (Nat.eq_dec e v) as [->|]; [lia|].
      rewrite kept, rise_kept by lia. apply fair. lia.
    - rewrite sum_last, rise_at_v. f_equal. apply sum_ext. intros e ?%in_seq.
      now rewrite rise_kept by lia.
  Qed.

  Theorem heavy_bound_le_cost kind prices :
    length prices = size I ->
    exists bound,
      returns (fun fuel => py_heavy_bound fuel encoded (VSeq kind (map VInt prices)))
              (VInt bound) /\
      forall routes, feasible I routes -> bound <= cost I routes.
  Proof.
    intros one_each. rewrite (list_as_table _ prices 0), one_each.
    enough (runs (fun fuel => py_heavy_bound fuel encoded
                                (VSeq kind (table VInt (fun v => nth v prices 0) (size I))))
                 (fun result => exists price total,
                    result = VInt (2 * total) /\ priced_up_to (size I) price total))
      as (? & call & price & total & -> & _ & fair & ->).
    { eexists. split; [exact call|]. intros. now apply fair_prices_bound_cost. }
    pose proof (size_positive I_valid). pose proof (capacity_positive I I_valid).
    pose proof (half_load (capacity I)). execute.
    apply for_loop_up with (invariant := fun v state => exists price total,
      state = (VList (table VInt price (size I)), VInt total) /\ priced_up_to v price total).
    - eauto using depot_is_priced.
    - intros v state in_range (price & total & -> & priced).
      pose proof (parent_earlier I_valid v). execute.
      do 2 eexists. split; [reflexivity|]. apply next_is_priced; [lia | assumption |].
      destruct priced as (at_depot & fair & _), (fair (parent I v)) as (? & _); [lia|].
      pose proof (edge_length_nonneg I_valid v). lia.
    - intros state (price & total & -> & priced). execute.
      replace (size I) with (1 + (size I - 1))%nat by lia. eauto.
  Qed.
End HeavyBound.
