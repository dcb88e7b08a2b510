(** The functions of [treecvrp_spec.instance] that add up over the tree, and the 4/3 test. *)

From TreeCVRP Require Export Python.Arrays Python.Traffic.

Lemma within_four_thirds_returns cost bound :
  returns (fun fuel => py_within_four_thirds fuel (VInt cost) (VInt bound))
          (VBool (3 * cost <=? 4 * bound)).
Proof. apply runs_returns. now execute. Qed.

Section Instance.
  Context {I} (I_valid : valid I) (ids : list val) (length_places demand_places : val).
  Notation encoded := (of_instance ids length_places demand_places I).

  (** Entries before v are depths already, and the others still lengths. *)
  Lemma depths_returns :
    returns (fun fuel => py_depths fuel encoded) (VList (table VInt (depth I) (size I))).
  Proof.
    apply runs_returns. execute.
    apply for_loop_up with (invariant := fun v state =>
      state = VList (table VInt (fun w => if (w <? v)%nat then depth I w else edge_length I w)
                           (size I))).
    - f_equal. apply table_ext. intros [|w] _; [|reflexivity].
      now rewrite (depth_depot I_valid), (depot_has_no_edge I_valid).
    - intros v state in_range ->. pose proof (parent_earlier I_valid v). execute.
      f_equal. apply table_ext. intros w _. unfold update.
      destruct (Nat.eqb_spec w v) as [->|]; repeat compare_vertices; try lia.
      rewrite (depth_step I_valid v); lia.
    - intros state ->. execute. f_equal. apply table_ext. intros w in_tree. compare_vertices; lia.
  Qed.

  (** Entries from v on are final. The earlier ones have the right totals over each subtree. *)
  Lemma subtree_sums_returns kind values :
    returns (fun fuel => py_subtree_sums fuel encoded (VSeq kind (table VInt values (size I))))
            (VList (table VInt (subtotal I values (size I)) (size I))).
  Proof.
    pose proof (size_positive I_valid). apply runs_returns. execute.
    apply for_loop_down with (invariant := fun v state => exists sums,
      state = VList (table VInt sums (size I)) /\
      forall e, (e < size I)%nat ->
        subtotal I values (size I) e = if (e <? v)%nat then subtotal I sums v e else sums e).
    - exists values. split; [reflexivity|]. intros e in_tree. compare_vertices; [f_equal|]; lia.
    - intros v state in_range (sums & -> & totals). pose proof (parent_earlier I_valid v). execute.
      eexists. split; [reflexivity|]. intros e ->%totals. repeat compare_vertices; try lia.
      + now rewrite (subtotal_fold I_valid) by lia.
      + replace e with v by lia. rewrite (subtotal_last I_valid). unfold update.
        compare_vertices; lia.
      + unfold update. compare_vertices; lia.
    - intros state (sums & -> & totals). execute. f_equal. apply table_ext.
      intros [|e] ->%totals; [|reflexivity]. symmetry. apply (subtotal_last I_valid).
  Qed.
  #[local] Hint Resolve subtree_sums_returns : python.

  Lemma lower_bound_returns :
    returns (fun fuel => py_lower_bound fuel encoded) (VInt (lower_bound I)).
  Proof.
    pose proof (capacity_positive I I_valid). apply runs_returns. execute.
    eapply runs_call.
    - apply map_each_returns with
        (g := fun e => VInt (edge_length I e * traffic (capacity I) (demand_below I e))).
      intros e _. apply runs_returns. now execute.
    - run_step. rewrite sum_from_ints. execute.
      f_equal. rewrite Z.add_0_l, sum_scale. apply sum_ext. lia.
  Qed.
End Instance.

#[global] Hint Resolve within_four_thirds_returns depths_returns subtree_sums_returns
  lower_bound_returns : python.
