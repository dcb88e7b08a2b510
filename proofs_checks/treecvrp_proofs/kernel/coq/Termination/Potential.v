(** A number that every step of the loop lowers, and that is quadratic in the size of the tree.

    Most steps remove a vertex. Slide does not, but it puts more vertices under one another. Group
    adds a vertex, but it lets two vehicles serve what took three. No step undoes that, as long as
    group is used only where there is more than 2Q. *)

From TreeCVRP Require Export Paper.Replacement Termination.Counting.

(** ** Vertices and leaves, as sums over siblings *)

Fixpoint bulk b : Z := match b with Tip _ => 1 | Branch _ _ inside => 1 + sum bulk inside end.
Fixpoint tips b : Z := match b with Tip _ => 1 | Branch _ _ inside => sum tips inside end.

Lemma bulk_counts_nodes T : sum bulk T = Z.of_nat (node_count T).
Proof.
  unfold node_count. rewrite length_as_sum.
  induction T using forest_induction; cbn; rewrite ?sum_app; lia.
Qed.

Lemma tips_counts_leaves T : sum tips T = Z.of_nat (leaf_count T).
Proof.
  unfold leaf_count. rewrite length_as_sum.
  induction T using forest_induction; cbn; rewrite ?sum_app; lia.
Qed.

Lemma tips_bounds T : 0 <= sum tips T <= sum bulk T.
Proof. induction T using forest_induction; cbn; lia. Qed.

Lemma bulk_positive b : 1 <= bulk b.
Proof. destruct b as [|name length inside]; [|pose proof (tips_bounds inside)]; cbn; lia. Qed.

Section Potential.
  Context (Q : Z) (Q_positive : 0 < Q).

  (** The vehicles needed if each branch of at most 2Q is served as a whole, and each other leaf
      with demand counts as one. *)
  Fixpoint width b : Z :=
    match b with
    | Tip x => when (0 <? leaf_demand x) 1
    | Branch _ _ inside =>
        if sum demand_of inside <=? 2 * Q
        then Z.min (traffic Q (sum demand_of inside)) (sum width inside)
        else sum width inside
    end.

  (** The constants are chosen for [spread], which is twice the sum of these: the pairs of vertices
      of which neither is under the other, twice the vertices, and the leaves with a full load. *)
  Fixpoint nesting b : Z :=
    match b with
    | Tip x => - 3 - when (Q <=? leaf_demand x) 2
    | Branch _ _ inside => 2 * sum bulk inside - 3 + sum nesting inside
    end.

  Definition spread T := sum bulk T * sum bulk T - sum nesting T.

  Definition potential T :=
    (sum bulk T + sum width T) * (sum bulk T + sum width T) - sum nesting T.

  Lemma width_bounds T :
    nonnegative T -> when (0 <? sum demand_of T) 1 <= sum width T <= sum tips T.
  Proof.
    induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      [easy|..]; intros (_ & sign & signs_inside & signs%IH)%nonnegative_cons; revert signs; cbn.
    - repeat compare_cases; cbn; lia.
    - specialize (IH_inside signs_inside). revert IH_inside. cbn in sign.
      pose proof (traffic_bounds Q_positive (sum demand_of inside)) as rounded.
      assert (when (0 <? sum demand_of inside) 1 <= traffic Q (sum demand_of inside)) as least
        by (compare_cases; cbn; nia).
      revert least. clear rounded. repeat compare_cases; cbn; lia.
  Qed.

  Lemma width_nonnegative T : nonnegative T -> 0 <= sum width T.
  Proof. intros (least & _)%width_bounds. revert least. compare_cases; cbn; lia. Qed.

  Lemma spread_bounds T : 4 * sum bulk T <= spread T /\ - 5 * sum bulk T <= sum nesting T.
  Proof.
    unfold spread.
    induction T as [|x T IH|name length inside T IH_inside IH] using forest_induction;
      [easy|..]; pose proof (tips_bounds T); cbn.
    - compare_cases; cbn; lia.
    - pose proof (tips_bounds inside).
      pose proof (Z.mul_nonneg_nonneg (sum bulk inside) (sum bulk T)). lia.
  Qed.

  Lemma potential_bounds T : nonnegative T -> 0 <= potential T <= 10 * (sum bulk T * sum bulk T).
  Proof.
    intros signs. destruct (width_bounds T signs) as (_ & narrow). apply width_nonnegative in signs.
    pose proof (tips_bounds T). pose proof (spread_bounds T). unfold potential, spread in *.
    assert (sum bulk T <= sum bulk T * sum bulk T) by nia.
    pose proof (Z.square_le_mono_nonneg (sum bulk T) (sum bulk T + sum width T)).
    pose proof (Z.square_le_mono_nonneg (sum bulk T + sum width T) (2 * sum bulk T)). lia.
  Qed.

  (** ** What a step does to some siblings, in a form that the tree around them inherits *)

  Definition shrinks T T' :=
    sum bulk T' <= sum bulk T /\ sum width T' <= sum width T /\ spread T' + 2 <= spread T.

  Definition narrows T T' :=
    sum bulk T' = sum bulk T + 1 /\ sum width T' < sum width T /\
    sum nesting T + 2 <= sum nesting T' /\ 2 * Q < sum demand_of T'.

  Definition lowers T T' :=
    nonnegative T' /\ sum tips T' <= sum tips T /\ sum demand_of T' <= sum demand_of T /\
    (shrinks T T' \/ narrows T T').

  Lemma lowers_beside {part part' others T T'} :
    Permutation T (part ++ others) -> Permutation T' (part' ++ others) ->
    (nonnegative part -> lowers part part') -> nonnegative T -> lowers T T'.
  Proof.
    intros order order' local
           ((signs' & fewer & less & change)%local & signs)
             %(nonnegative_permutation order)%nonnegative_app.
    split; [now apply (nonnegative_permutation order'), nonnegative_app|].
    unfold shrinks, narrows, spread in *.
    rewrite !(sum_permutation _ _ _ order), !(sum_permutation _ _ _ order'), !sum_app.
    splits; [lia..|]. destruct change as [shrinking|narrowing]; [left | right].
    - pose proof (tips_bounds others).
      pose proof (Z.mul_le_mono_nonneg_r (sum bulk part') (sum bulk part) (sum bulk others)). lia.
    - apply nonnegative_demand in signs. lia.
  Qed.

  Lemma lowers_under {name length inside inside'} :
    (nonnegative inside -> lowers inside inside') -> nonnegative [Branch name length inside] ->
    lowers [Branch name length inside] [Branch name length inside'].
  Proof.
    intros local (sign & (signs' & fewer & less & change)%local)%nonnegative_branch.
    split; [now apply nonnegative_branch|]. unfold shrinks, narrows, spread in *. cbn.
    pose proof (traffic_falls Q_positive 0 (sum demand_of inside) (sum demand_of inside')).
    splits; [lia..|]. destruct change; [left | right]; repeat compare_cases; lia.
  Qed.

  Lemma lowers_anywhere {before after a T T'} :
    replaces before after a T T' -> (nonnegative before -> lowers before after) ->
    nonnegative T -> lowers T T'.
  Proof.
    intros change local. revert a T T' change.
    refine (replaces_induction _ local _ _); eauto using lowers_beside, lowers_under.
  Qed.

  Lemma potential_falls T T' : lowers T T' -> potential T' + 2 <= potential T.
  Proof.
    intros (wide%width_nonnegative & _ & _ & change). pose proof (tips_bounds T').
    unfold potential, shrinks, narrows, spread in *. destruct change; nia.
  Qed.

  Lemma nothing_is_lowest T : ~ lowers [] T.
  Proof.
    intros lower. pose proof (potential_bounds T (proj1 lower)).
    apply potential_falls in lower. change (potential []) with 0 in lower. lia.
  Qed.

  (** For any notion of step that keeps an invariant, and lowers the tree. *)
  Theorem lowering_ends (step : forest -> Z -> forest -> Prop) (invariant : forest -> Prop) :
    (forall T, invariant T -> nonnegative T) ->
    (forall T cost T', invariant T -> step T cost T' -> invariant T' /\ lowers T T') ->
    forall count T total T', invariant T -> counted step count T total T' ->
      (count <= 5 * node_count T ^ 2)%nat.
  Proof.
    intros signs each count T total T' holds steps.
    destruct (falls_add_up step invariant potential 2) with (2 := holds) (3 := steps)
      as ((ended & _)%signs%potential_bounds & fallen).
    { intros U cost U' kept (? & ?%potential_falls)%(each _ _ _ kept). now split. }
    apply signs, potential_bounds in holds. rewrite bulk_counts_nodes in holds.
    rewrite Nat.pow_2_r. lia.
  Qed.
End Potential.
