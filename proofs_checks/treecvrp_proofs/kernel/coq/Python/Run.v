(** The sweep's state as Python values, and its calls of steps through a [Run]. *)

From TreeCVRP Require Export Python.Preconditions.

Definition of_run Q s := VRun (VInt Q) (next_name s) (map of_tour_set (taken s)) (calls s).
Definition of_pile Q p :=
  VTuple [VTuple (map of_leaf (pile_leaves p));
          match pile_chain p with Some chain => of_node Q chain | None => VNone end].

Lemma collects_tour_set Q s set :
  Py.after_step true (of_run Q s) (of_tour_set set) = Some (of_run Q (emit set s)).
Proof. unfold of_run. cbn. now rewrite map_app. Qed.
Lemma collects_nothing Q s result :
  Py.after_step false (of_run Q s) result = Some (of_run Q (operate s)).
Proof. reflexivity. Qed.
Lemma gives_name Q s :
  Py.next_name (of_run Q s) = Some (VInt (next_name s), of_run Q (use_name s)).
Proof. reflexivity. Qed.

Lemma collects_only_sets set :
  returns (fun fuel => py_Run_collects fuel (of_tour_set set)) (VBool true).
Proof. now exists O. Qed.
Lemma collects_no_leaf x : returns (fun fuel => py_Run_collects fuel (of_leaf x)) (VBool false).
Proof. exists O. now destruct x. Qed.
Lemma collects_no_node Q b : returns (fun fuel => py_Run_collects fuel (of_node Q b)) (VBool false).
Proof. exists O. now destruct b as [[]|]. Qed.
Lemma collects_no_forest Q T :
  returns (fun fuel => py_Run_collects fuel (of_forest Q T)) (VBool false).
Proof. now exists O. Qed.

#[global] Hint Resolve collects_tour_set collects_nothing gives_name collects_only_sets
  collects_no_leaf collects_no_node collects_no_forest hang_returns prune_returns splice_returns
  unzip_returns group_returns unite_returns peel_returns three_leaves_near_returns
  three_leaves_far_returns root_branch_returns : python.

Section Run.
  Context {Q : Z} (Q_positive : 0 < Q).

  Lemma three_leaves_returns a s x y z :
    0 <= a -> may_rest Q x -> may_rest Q y -> may_rest Q z ->
    2 * Q < leaf_demand x + leaf_demand y + leaf_demand z -> apart [Tip x; Tip y; Tip z] ->
    returns (fun fuel => py_Run_three_leaves fuel (of_run Q s)
                           (VTuple [of_leaf x; of_leaf y; of_leaf z]) (VInt a))
            (of_tour_set (three_leaves Q a x y z), of_run Q (emit (three_leaves Q a x y z) s)).
  Proof.
    intros. destruct (three_leaves_pass Q_positive a x y z) as (near & far); auto.
    unfold is_near in *. apply runs_returns. unfold three_leaves.
    compare_cases;
      [specialize (near ltac:(lia)); clear far | specialize (far ltac:(lia)); clear near];
      now execute.
  Qed.
End Run.

(** As [execute], but a precondition is passed by its lemma, whose hypotheses are left as goals. *)
Ltac by_lemma lemma := eapply runs_call; [apply lemma | cbv beta iota zeta].
Ltac check_or_run :=
  lazymatch goal with
  | |- runs (fun fuel => py_hang_preconditions fuel _ _ _ _) _ => by_lemma @hang_passes
  | |- runs (fun fuel => py_prune_preconditions fuel
                           (VNamed _ [VInt ?n; VInt ?l; VInt ?d; of_vertex ?v]) (VInt ?Q)) _ =>
      by_lemma (fun positive => @prune_passes Q positive (Leaf n l d (inl v)))
  | |- runs (fun fuel => py_peel_preconditions fuel _ _ _) _ => by_lemma @peel_passes
  | |- runs (fun fuel => py_unite_preconditions fuel _ _ _) _ => by_lemma @unite_passes
  | |- runs (fun fuel => py_group_preconditions fuel _ _ _) _ => by_lemma @group_passes
  | |- runs (fun fuel => py_splice_preconditions fuel _ _) _ => by_lemma @splice_passes
  | |- runs (fun fuel => py_unzip_preconditions fuel _ _) _ => by_lemma @unzip_passes
  | |- runs (fun fuel => py_root_branch_preconditions fuel _ _) _ => by_lemma @root_branch_passes
  | |- runs (fun fuel => py_root_chain_checked fuel _ _) _ => by_lemma @root_chain_checked
  | |- runs (fun fuel => py_sibling_chains_checked fuel _ _ _) _ =>
      by_lemma @sibling_chains_checked
  | |- runs (fun fuel => py_Run_three_leaves fuel _ _ _) _ => by_lemma @three_leaves_returns
  | |- runs _ _ => run_step
  end.
Ltac execute_checks := cbv beta iota; repeat check_or_run.
