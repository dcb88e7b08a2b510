(** A sum over a subtree of an instance is the vertex's own term and its children's sums. *)

From TreeCVRP Require Export Instances.Tree.

Definition subtree_sum I (g : nat -> Z) v := sum (fun w => when (below I v w) (g w)) (vertices I).

Lemma in_vertices I v : In v (vertices I) <-> (v < size I)%nat.
Proof. unfold vertices. rewrite in_seq. lia. Qed.

Lemma in_child_vertices I v w :
  In w (child_vertices I v) <-> (0 < w < size I)%nat /\ parent I w = v.
Proof.
  unfold child_vertices. rewrite filter_In, in_vertices, andb_true_iff, Nat.ltb_lt, Nat.eqb_eq. lia.
Qed.

Lemma sum_filter {A} (keep : A -> bool) g l :
  sum g (filter keep l) = sum (fun x => when (keep x) (g x)) l.
Proof. induction l as [|x l IH]; cbn; [reflexivity|]. destruct (keep x); cbn; lia. Qed.

Lemma sum_at_vertex I g v :
  (v < size I)%nat -> sum (fun w => when (w =? v)%nat (g w)) (vertices I) = g v.
Proof.
  intros in_range. unfold vertices.
  rewrite (sum_single v); [now rewrite Nat.eqb_refl | assumption|].
  now intros w _ ->%Nat.eqb_neq.
Qed.

Section Subtrees.
  Context {I : instance} (I_valid : valid I).

  (** A vertex below v is v, or is below exactly one child of v. *)
  Lemma below_one_child amount v w :
    (w < size I)%nat ->
    when (below I v w) amount =
    when (w =? v)%nat amount +
    sum (fun child => when (below I child w) amount) (child_vertices I v).
  Proof.
    induction w as [[|u] IH] using lt_wf_ind; intros in_range.
    - rewrite sum_zero, (below_depot I_valid), Nat.eqb_sym; [lia|].
      intros [|] ?%in_child_vertices; [lia | reflexivity].
    - set (w := S u) in *.
      assert (earlier : (parent I w < w)%nat) by (apply (parent_earlier I_valid); lia).
      assert (either : forall e, when (below I e w) amount =
                                 when (e =? w)%nat amount + when (below I e (parent I w)) amount).
      { intros e. rewrite (below_step I_valid) by lia.
        pose proof (below_later I_valid e (parent I w)).
        destruct (Nat.eqb_spec e w), (below I e (parent I w)); cbn; intuition lia. }
      assert (is_child : sum (fun child => when (child =? w)%nat amount) (child_vertices I v) =
                         when (parent I w =? v)%nat amount).
      { unfold child_vertices, vertices. rewrite sum_filter, (sum_single w); [|assumption|].
        - now rewrite Nat.eqb_refl.
        - intros other _ ->%Nat.eqb_neq. now destruct andb. }
      rewrite (sum_ext _ _ _ (fun e _ => either e)), <- sum_add, is_child.
      rewrite either, IH, (Nat.eqb_sym v w); lia.
  Qed.

  Lemma subtree_sum_unfold g v :
    (v < size I)%nat -> subtree_sum I g v = g v + sum (subtree_sum I g) (child_vertices I v).
  Proof.
    intros in_range. unfold subtree_sum.
    rewrite sum_swap, <- (sum_at_vertex I g v), sum_add by assumption.
    apply sum_ext. intros w ?%in_vertices. now apply below_one_child.
  Qed.

  Lemma subtree_sum_depot g : subtree_sum I g 0 = sum g (vertices I).
  Proof.
    apply sum_ext. intros v _. enough (below I 0 v = true) as -> by reflexivity.
    induction v as [|v not_depot IH] using (from_the_depot I_valid); [reflexivity|].
    now rewrite (below_step I_valid), IH, orb_true_r.
  Qed.
End Subtrees.
