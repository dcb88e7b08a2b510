(** Hang is safe. With every inner demand hung on a leaf of its own, an instance keeps its LB, and
    any solution of the new tree gives feasible routes in the old one at no greater cost. *)

From TreeCVRP Require Export Paper.WorkingTree.
From TreeCVRP Require Import Paper.Sharing.
From Coq Require Import Mergesort.

(** One vehicle brings a unit to each client listed, in depth-first order. *)
Definition unit_route (clients : list nat) : route :=
  (1, map (fun v => (v, 1)) (NatSort.sort clients)).

Lemma sort_rises clients : Sorted le (NatSort.sort clients).
Proof.
  induction (NatSort.Sorted_sort clients) as [|v later _ IH next]; constructor; [assumption|].
  destruct next; constructor. now apply Nat.leb_le.
Qed.

Lemma sum_sort g clients : sum g (NatSort.sort clients) = sum g clients.
Proof. symmetry. apply sum_permutation, NatSort.Permuted_sort. Qed.

Section Hang.
  Context {I : instance} (I_valid : valid I).

  (** Number the new leaves after the vertices. *)
  Theorem working_tree_exists : exists T, is_working_tree I T.
  Proof.
    set (fresh := fun v => Z.of_nat (size I + v)). set (T := branches_at I fresh (size I) 0).
    exists T. split; [|now exists fresh].
    enough (distinct : NoDup (names [Branch 0 0 T])).
    { rewrite names_branch in distinct. now inversion distinct. }
    apply (NoDup_count_occ Z.eq_dec). intros name. apply Nat2Z.inj_le. unfold names.
    cbn [flat_map]. rewrite count_by_sum, sum_map, app_nil_r.
    rewrite (few_names I_valid fresh (fun n => when (n =? name) 1) 0);
      [|apply (depot_stands_for I_valid) | intros; now destruct Z.eqb].
    rewrite (subtree_sum_depot I_valid), <- sum_add. unfold vertices, fresh.
    assert (once : forall first n,
              sum (fun v => when (Z.of_nat (first + v) =? name) 1) (seq 0 n) =
              when ((Z.of_nat first <=? name) && (name <? Z.of_nat (first + n))) 1).
    { induction n as [|n IH]; [|rewrite sum_last, IH]; repeat compare_cases; cbn; lia. }
    rewrite once, (once 0%nat). repeat compare_cases; cbn; lia.
  Qed.

  Lemma walk_le_needed_edges clients :
    incl clients (vertices I) ->
    walk I 0 (NatSort.sort clients) <=
    2 * sum (fun e => when (meets I e clients) (edge_length I e)) (vertices I).
  Proof.
    intros real. rewrite (walk_le_span I_valid _ clients (sort_rises clients)).
    - apply Z.mul_le_mono_nonneg_l; [lia|]. apply sum_le. intros e _.
      apply when_le; [apply I_valid | now intros (? & _)%andb_prop].
    - intros v. rewrite <- NatSort.Permuted_sort, <- in_vertices. auto.
  Qed.

  Lemma routes_from_tours fresh ts :
    let T := branches_at I fresh (size I) 0 in
    solves (capacity I) ts T ->
    exists routes, feasible I routes /\ cost I routes <= tours_cost T ts.
  Proof.
    intros T solved. pose proof (depot_stands_for I_valid fresh) as stands. fold T in stands.
    unshelve epose proof (share_out (vertices I) (demand I) (home (I := I) fresh)
                            (fun clients => walk I 0 (NatSort.sort clients)) _ _ _ solved)
      as (loads & fit & exact & cheaper).
    - intros v _. apply I_valid.
    - intros name.
      pose proof (demand_at_homes I_valid _ (fun n => when (n =? name) 1) _ _ stands) as same.
      rewrite (subtree_sum_depot I_valid) in same.
      now rewrite !(sum_ext _ _ _ (fun x _ => when_scale _ _)) in same.
    - intros clients visited at_home. rewrite walk_le_needed_edges by (intros v ?%at_home; tauto).
      apply Z.mul_le_mono_nonneg_l; [lia|]. rewrite <- (subtree_sum_depot I_valid).
      rewrite (needed_edges_are_reached I_valid _ _ _ at_home _ _ stands).
      cbn [nodes_of sum stem]. fold (reach visited T). destruct hits; cbn [when]; lia.
    - exists (map unit_route loads). split; [split|].
      + intros count deliveries (clients & [= <- <-] & (? & real)%fit)%in_map_iff.
        rewrite sum_map, sum_sort. splits; [lia | assumption|].
        intros v amount (w & [= -> <-] & listed)%in_map_iff. split; [|lia].
        rewrite <- NatSort.Permuted_sort in listed. now apply in_vertices, real.
      + intros v in_range. rewrite <- (sum_at_vertex I (demand I) v in_range).
        erewrite (sum_ext _ _ (vertices I)) by (intros; symmetry; apply when_scale).
        unfold received. rewrite <- exact, sum_map. apply sum_ext. intros clients _.
        unfold unit_route. now rewrite sum_map, sum_sort, Z.mul_1_l.
      + rewrite <- cheaper. unfold cost. rewrite sum_map. apply sum_le. intros clients _.
        unfold unit_route. rewrite map_map, map_id. lia.
  Qed.

  Theorem hang_safe T :
    is_working_tree I T ->
    well_formed T /\ sum (bound (capacity I)) T = lower_bound I /\
    forall ts, solves (capacity I) ts T ->
      exists routes, feasible I routes /\ cost I routes <= tours_cost T ts.
  Proof.
    intros (distinct & fresh & ->). pose proof (depot_stands_for I_valid fresh) as stands. splits.
    - split; [assumption|]. now apply (nothing_negative I_valid), nonnegative_branch in stands.
    - apply (same_bound I_valid) in stands. now rewrite (subtree_sum_depot I_valid) in stands.
    - apply routes_from_tours.
  Qed.
End Hang.
