(** The tree of a valid instance: which vertex is below which, depths, and sums over subtrees. *)

From TreeCVRP Require Export Basics.Sums.

(** The distance from the depot. *)
Definition depth I v : Z := sum (fun e => when (below I e v) (edge_length I e)) (vertices I).

(** The sum of R over the subtree of e, among the first n vertices. *)
Definition subtotal I (R : nat -> Z) n e : Z := sum (fun w => when (below I e w) (R w)) (seq 0 n).

#[global] Arguments below : simpl never.

Section Tree.
  Context {I} (I_valid : valid I).
  #[local] Set Default Proof Using "I_valid".

  Lemma size_positive : (0 < size I)%nat.
  Proof. apply nth_error_Some. now rewrite (proj1 (has_depot I I_valid)). Qed.

  Lemma depot_has_no_edge : edge_length I 0 = 0.
  Proof. apply I_valid. Qed.

  Lemma edge_length_nonneg e : 0 <= edge_length I e.
  Proof. apply I_valid. Qed.

  Lemma parent_earlier v : (0 < v)%nat -> (parent I v < v)%nat.
  Proof.
    intros not_depot. unfold parent. destruct (Nat.lt_ge_cases v (size I)).
    - pose proof (parents_first I I_valid v). lia.
    - now rewrite nth_overflow.
  Qed.

  (** ** Below *)

  Lemma parent_of_depot : parent I 0 = 0%nat.
  Proof. unfold parent. now rewrite (nth_error_nth _ _ _ (proj1 (has_depot I I_valid))). Qed.

  Lemma reaches_from_depot e steps : reaches I e 0 steps = (e =? 0)%nat.
  Proof.
    induction steps as [|steps IH]; cbn [reaches].
    - apply orb_false_r.
    - rewrite parent_of_depot, IH. apply orb_diag.
  Qed.

  Lemma reaches_below e v steps : (v <= steps)%nat -> reaches I e v steps = below I e v.
  Proof.
    revert steps. induction v as [[|v] IH] using lt_wf_ind; intros steps enough; unfold below.
    - now rewrite !reaches_from_depot.
    - destruct steps; [lia|]. pose proof (parent_earlier (S v)).
      cbn [reaches]. now rewrite !IH by lia.
  Qed.

  Lemma below_depot e : below I e 0 = (e =? 0)%nat.
  Proof. apply reaches_from_depot. Qed.

  Lemma below_step e v : (0 < v)%nat -> below I e v = (e =? v)%nat || below I e (parent I v).
  Proof.
    intros not_depot. pose proof (parent_earlier v not_depot). destruct v; [lia|].
    unfold below at 1. cbn [reaches]. now rewrite reaches_below by lia.
  Qed.

  Lemma below_self v : below I v v = true.
  Proof. unfold below. destruct v; cbn [reaches]; now rewrite Nat.eqb_refl. Qed.

  (** Induction down the tree, from the depot. *)
  Lemma from_the_depot (P : nat -> Prop) :
    P 0%nat -> (forall v, (0 < v)%nat -> P (parent I v) -> P v) -> forall v, P v.
  Proof.
    intros at_depot inherited v. induction v as [[|v] IH] using lt_wf_ind; [assumption|].
    apply inherited, IH, parent_earlier; lia.
  Qed.

  Lemma below_later e v : below I e v = true -> (e <= v)%nat.
  Proof.
    induction v as [|v not_depot IH] using from_the_depot.
    - rewrite below_depot. now intros ->%Nat.eqb_eq.
    - rewrite below_step by assumption. pose proof (parent_earlier v).
      intros [?%Nat.eqb_eq | ?%IH]%orb_prop; lia.
  Qed.

  Lemma earlier_not_below e v : (v < e)%nat -> below I e v = false.
  Proof. intros earlier. apply not_true_is_false. intros ?%below_later. lia. Qed.

  Lemma below_trans e u v : below I e u = true -> below I u v = true -> below I e v = true.
  Proof.
    intros u_below_e. induction v as [|v not_depot IH] using from_the_depot.
    - rewrite below_depot. now intros ->%Nat.eqb_eq.
    - rewrite (below_step u) by assumption. intros [->%Nat.eqb_eq | ?%IH]%orb_prop; [assumption|].
      rewrite below_step by assumption. auto with bool.
  Qed.

  (** The numbering is depth-first, so each subtree is an interval. *)
  Lemma subtree_is_interval e v w :
    (e <= v <= w)%nat -> (w < size I)%nat -> below I e w = true -> below I e v = true.
  Proof.
    induction w as [|w IH]; intros between in_tree w_below.
    - now replace v with 0%nat by lia.
    - destruct (Nat.eq_dec v (S w)) as [->|]; [assumption|].
      rewrite below_step in w_below by lia.
      apply orb_prop in w_below as [?%Nat.eqb_eq | parent_below]; [lia|].
      apply IH; [lia..|]. apply (below_trans _ _ _ parent_below), I_valid, in_tree.
  Qed.

  (** ** Depth *)

  Lemma depth_depot : depth I 0 = 0.
  Proof.
    apply sum_zero. intros e _. rewrite below_depot.
    destruct e; [apply depot_has_no_edge | reflexivity].
  Qed.

  Lemma depth_nonneg v : 0 <= depth I v.
  Proof. apply sum_nonneg. intros e _. destruct (below I e v); [apply I_valid | easy]. Qed.

  Lemma depth_step v :
    (0 < v < size I)%nat -> depth I v = depth I (parent I v) + edge_length I v.
  Proof.
    intros [not_depot in_tree]. unfold depth, vertices.
    rewrite (sum_differs_at v (fun e => when (below I e (parent I v)) (edge_length I e))).
    - rewrite below_self, (earlier_not_below v) by now apply parent_earlier. cbn. lia.
    - assumption.
    - intros e _ other%Nat.eqb_neq. now rewrite (below_step e v), other.
  Qed.

  (** ** Sums over subtrees, by adding each vertex to its parent, from the last to the first *)

  Lemma subtotal_last R v : subtotal I R (S v) v = R v.
  Proof.
    unfold subtotal. rewrite (sum_single v), below_self; auto.
    intros w ? ?. now rewrite earlier_not_below by lia.
  Qed.

  Lemma subtotal_fold R v e :
    (0 < v)%nat -> (e < v)%nat ->
    subtotal I (update R (parent I v) (R (parent I v) + R v)) v e = subtotal I R (S v) e.
  Proof.
    intros not_depot earlier. unfold subtotal.
    rewrite (sum_update (fun w => when (below I e w))) by now apply parent_earlier.
    rewrite sum_last, (below_step e v) by assumption.
    destruct (Nat.eqb_spec e v); [lia|]. destruct (below I e (parent I v)); cbn; lia.
  Qed.
End Tree.
