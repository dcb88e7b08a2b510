(** Walks in the tree of a valid instance, counted edge by edge. A walk in depth-first order costs
    at most twice the subtree that it spans, and no feasible solution costs less than LB. *)

From Coq Require Export Sorted.
From TreeCVRP Require Export Basics.Traffic Instances.Tree.

(** Some vertex of A is below e. *)
Definition meets I e (A : list nat) : bool := existsb (below I e) A.

(** The length of the edges that are above some vertex of A, but not above u. *)
Definition span I u (A : list nat) : Z :=
  sum (fun e => when (meets I e A && negb (below I e u)) (edge_length I e)) (vertices I).

(** How often a walk, which ends at the depot, passes along the edge e. *)
Fixpoint passes I e (from : nat) (through : list nat) : Z :=
  match through with
  | [] => when (xorb (below I e from) (below I e 0)) 1
  | v :: rest => when (xorb (below I e from) (below I e v)) 1 + passes I e v rest
  end.

(** How many vehicles stop below e. *)
Definition vehicles_below I (routes : list route) e : Z :=
  sum (fun '(count, deliveries) => when (meets I e (map fst deliveries)) count) routes.

(** Try each way in which the vertices of the goal can lie below its edges. *)
Ltac below_cases :=
  unfold meets; rewrite ?existsb_app; cbn [existsb];
  repeat match goal with
         | |- context [below ?I ?e ?v] => destruct (below I e v)
         | |- context [existsb ?test ?A] => destruct (existsb test A)
         end;
  cbn; lia.

Section Walks.
  Context {I} (I_valid : valid I).
  #[local] Set Default Proof Using "I_valid".

  (** Compare sums over the edges, term by term. *)
  Ltac edge_by_edge e :=
    unfold span, depth, distance; rewrite ?sum_add;
    first [apply sum_le | apply sum_zero | apply sum_ext];
    intros e _; pose proof (edge_length_nonneg I_valid e).

  (** ** Spans *)

  Lemma span_nil u : span I u [] = 0.
  Proof. now apply sum_zero. Qed.

  Lemma span_self u : span I u [u] = 0.
  Proof. edge_by_edge e. below_cases. Qed.

  Lemma span_app u A B : span I u (A ++ B) <= span I u A + span I u B.
  Proof. edge_by_edge e. below_cases. Qed.

  Lemma span_via u v A : span I u A <= span I u [v] + span I v A.
  Proof. edge_by_edge e. below_cases. Qed.

  Lemma span_incl u A B : incl A B -> span I u A <= span I u B.
  Proof.
    intros included. edge_by_edge e. destruct (meets I e A) eqn:meets_A; [|below_cases].
    apply existsb_exists in meets_A as (v & in_A & v_below).
    replace (meets I e B) with true; [reflexivity|]. symmetry. apply existsb_exists. eauto.
  Qed.

  Lemma span_depth v : span I 0 [v] <= depth I v.
  Proof. edge_by_edge e. below_cases. Qed.

  Lemma span_up v : (0 < v)%nat -> span I v [parent I v] <= 0.
  Proof.
    intros not_depot. apply Z.eq_le_incl. edge_by_edge e.
    rewrite (below_step I_valid e v not_depot). destruct (e =? v)%nat; below_cases.
  Qed.

  Lemma span_down v : (0 < v < size I)%nat -> span I (parent I v) [v] <= edge_length I v.
  Proof.
    intros [not_depot in_tree]. unfold span, vertices. rewrite (sum_single v); [|assumption|].
    - pose proof (edge_length_nonneg I_valid v). below_cases.
    - intros e _ other%Nat.eqb_neq. cbn.
      rewrite (below_step I_valid e v not_depot), other. below_cases.
  Qed.

  (** ** Passes along one edge *)

  Lemma walk_by_edges through : forall from,
    walk I from through = sum (fun e => edge_length I e * passes I e from through) (vertices I).
  Proof.
    induction through as [|v rest IH]; intros from; cbn.
    - edge_by_edge e. below_cases.
    - rewrite IH. edge_by_edge e. below_cases.
  Qed.

  (** A walk must leave the subtree of e if it starts there, or else go in and out to stop there. *)
  Lemma passes_at_least e through : (0 < e)%nat -> forall from,
    (if below I e from then 1 else when (meets I e through) 2) <= passes I e from through.
  Proof.
    intros not_depot. induction through as [|v rest IH]; intros from; cbn [passes].
    - rewrite (earlier_not_below I_valid e 0 not_depot). below_cases.
    - generalize (IH v). below_cases.
  Qed.

  (** In depth-first order it does no more, since it never comes back to a subtree that it left. *)
  Lemma passes_at_most e through : (0 < e)%nat -> forall from,
    StronglySorted le (from :: through) -> (forall v, In v through -> (v < size I)%nat) ->
    passes I e from through <= if below I e from then 1 else when (meets I e through) 2.
  Proof.
    intros not_depot. induction through as [|v rest IH]; intros from sorted in_tree; cbn [passes].
    - rewrite (earlier_not_below I_valid e 0 not_depot). below_cases.
    - apply StronglySorted_inv in sorted as (sorted & from_first%Forall_inv).
      assert (no_return : below I e from = true -> meets I e rest = true -> below I e v = true).
      { intros ?%(below_later I_valid) (w & later & w_below)%existsb_exists.
        apply StronglySorted_inv in sorted as (_ & v_first). rewrite Forall_forall in v_first.
        apply (subtree_is_interval I_valid e v w); auto with datatypes.
        split; [lia | auto]. }
      generalize (IH v sorted (fun w later => in_tree w (or_intror later))), no_return.
      below_cases.
  Qed.

  Lemma walk_le_span vs A :
    Sorted le vs -> (forall v, In v vs -> In v A /\ (v < size I)%nat) ->
    walk I 0 vs <= 2 * span I 0 A.
  Proof.
    intros sorted stops_in_A.
    assert (span I 0 vs <= span I 0 A) by (apply span_incl; intros v; apply stops_in_A).
    enough (walk I 0 vs <= 2 * span I 0 vs) by lia.
    unfold span. rewrite walk_by_edges, sum_scale. apply sum_le. intros [|e] _.
    { rewrite (depot_has_no_edge I_valid). below_cases. }
    assert (few : passes I (S e) 0 vs <= when (meets I (S e) vs) 2).
    { apply (passes_at_most (S e) vs (Nat.lt_0_succ e) 0%nat); [|apply stops_in_A].
      apply (Sorted_StronglySorted Nat.le_trans). constructor; [assumption|].
      destruct vs; constructor; lia. }
    apply (Z.mul_le_mono_nonneg_l _ _ _ (edge_length_nonneg I_valid (S e))) in few.
    rewrite (below_depot I_valid). revert few. below_cases.
  Qed.

  (** ** The lower bound *)

  (** Any weighting of the demands can be counted over the deliveries instead. *)
  Lemma demand_by_deliveries routes (weight : nat -> Z) :
    feasible I routes ->
    sum (fun v => weight v * demand I v) (vertices I) =
    sum (fun '(count, deliveries) =>
           count * sum (fun '(v, amount) => weight v * amount) deliveries) routes.
  Proof.
    intros (allowed & met). erewrite sum_ext.
    2: { intros v ?%in_seq. rewrite <- met by lia. apply sum_scale. }
    rewrite sum_swap. apply sum_ext. intros [count deliveries] (_ & _ & in_tree)%allowed.
    erewrite sum_ext by (intros; rewrite Z.mul_assoc; apply sum_scale).
    rewrite sum_swap, sum_scale. apply sum_ext. intros [v amount] (? & _)%in_tree.
    unfold vertices. rewrite (sum_single v), Nat.eqb_refl; [cbn; lia | assumption |].
    intros w _ other. destruct (Nat.eqb_spec v w); cbn; lia.
  Qed.

  Lemma traffic_le_vehicles routes e :
    feasible I routes -> traffic (capacity I) (demand_below I e) <= vehicles_below I routes e.
  Proof.
    intros is_feasible. pose proof (capacity_positive I I_valid) as Q_positive.
    enough (demand_below I e <= capacity I * vehicles_below I routes e).
    { pose proof (traffic_bounds Q_positive (demand_below I e)). nia. }
    unfold demand_below, vehicles_below.
    rewrite (sum_ext _ (fun v => when (below I e v) 1 * demand I v)) by (intros; below_cases).
    rewrite (demand_by_deliveries routes), sum_scale by assumption.
    apply sum_le. intros [count deliveries] (some & fits & nonneg)%is_feasible.
    destruct (meets I e (map fst deliveries)) eqn:stops_below; cbn [when].
    - rewrite Z.mul_comm. apply Z.mul_le_mono_nonneg_r; [lia|]. rewrite <- fits.
      apply sum_le. intros [v amount] (_ & ?)%nonneg. below_cases.
    - rewrite sum_zero; [lia|]. intros [v amount] delivery%(in_map fst).
      destruct (below I e v) eqn:v_below; [|reflexivity].
      apply not_true_iff_false in stops_below as []. apply existsb_exists. eauto.
  Qed.

  (** Each vehicle that stops below an edge pays for it twice. *)
  Lemma vehicles_le_cost routes :
    feasible I routes ->
    sum (fun e => 2 * edge_length I e * vehicles_below I routes e) (vertices I) <= cost I routes.
  Proof.
    intros (allowed & _). erewrite sum_ext by (intros; apply sum_scale).
    rewrite sum_swap. apply sum_le. intros [count deliveries] (some & _)%allowed.
    rewrite walk_by_edges, sum_scale. apply sum_le. intros [|e] _.
    { rewrite (depot_has_no_edge I_valid). lia. }
    pose proof (passes_at_least (S e) (map fst deliveries) (Nat.lt_0_succ e) 0%nat) as twice.
    pose proof (edge_length_nonneg I_valid (S e)).
    apply (Z.mul_le_mono_nonneg_l _ _ (count * edge_length I (S e))) in twice; [|nia].
    rewrite (below_depot I_valid) in twice. revert twice. below_cases.
  Qed.

  Lemma lower_bound_le_cost routes : feasible I routes -> lower_bound I <= cost I routes.
  Proof.
    intros is_feasible. rewrite <- vehicles_le_cost by assumption.
    apply sum_le. intros e _. pose proof (edge_length_nonneg I_valid e).
    apply Z.mul_le_mono_nonneg_l; [lia | now apply traffic_le_vehicles].
  Qed.
End Walks.
