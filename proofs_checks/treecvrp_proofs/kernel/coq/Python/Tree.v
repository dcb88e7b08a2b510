(** The functions of [treecvrp_spec.tree] and [steps.working], on encoded nodes. *)

From TreeCVRP Require Export Python.Traffic Steps.Model.
From TreeCVRP Require Export Generated.spec_tree Generated.steps_working.

Definition of_clients (origin : nat + list leaf) :=
  match origin with inl v => of_vertex v | inr parts => VTuple (map of_leaf parts) end.

Lemma leaf_fields x :
  of_leaf x = VNamed c_Leaf [VInt (leaf_name x); VInt (leaf_length x); VInt (leaf_demand x);
                             of_clients (leaf_clients x)].
Proof. now destruct x. Qed.
#[global] Arguments of_leaf : simpl never.

(** ** Fields and classes *)

Lemma name_of_leaf x : attr_name (of_leaf x) = Some (VInt (leaf_name x)).
Proof. now destruct x. Qed.
Lemma length_of_leaf x : attr_length (of_leaf x) = Some (VInt (leaf_length x)).
Proof. now destruct x. Qed.
Lemma demand_of_leaf x : attr_demand (of_leaf x) = Some (VInt (leaf_demand x)).
Proof. now destruct x. Qed.
Lemma clients_of_leaf x : attr_clients (of_leaf x) = Some (of_clients (leaf_clients x)).
Proof. now destruct x. Qed.
Lemma name_of_node Q b : attr_name (of_node Q b) = Some (VInt (name_of b)).
Proof. now destruct b as [[]|]. Qed.
Lemma length_of_node Q b : attr_length (of_node Q b) = Some (VInt (stem b)).
Proof. now destruct b as [[]|]. Qed.
Lemma demand_of_node Q b : attr_demand (of_node Q b) = Some (VInt (demand_of b)).
Proof. now destruct b as [[]|]. Qed.
#[global] Hint Resolve name_of_leaf length_of_leaf demand_of_leaf clients_of_leaf
  name_of_node length_of_node demand_of_node : python.

Lemma leaf_is_leaf x : Py.has_class c_Leaf (of_leaf x) = true.
Proof. now destruct x. Qed.
Lemma leaf_is_not_branch x : Py.has_class c_Branch (of_leaf x) = false.
Proof. now destruct x. Qed.
Lemma leaf_is_not_tour_set x : Py.has_class c_TourSet (of_leaf x) = false.
Proof. now destruct x. Qed.
Lemma node_is_leaf Q b : Py.has_class c_Leaf (of_node Q b) = negb (is_branch b).
Proof. now destruct b as [[]|]. Qed.
Lemma node_is_branch Q b : Py.has_class c_Branch (of_node Q b) = is_branch b.
Proof. now destruct b as [[]|]. Qed.
Lemma node_is_not_tour_set Q b : Py.has_class c_TourSet (of_node Q b) = false.
Proof. now destruct b as [[]|]. Qed.
Lemma node_is_not_none Q b : Py.is_none (of_node Q b) = false.
Proof. now destruct b as [[]|]. Qed.
#[global] Hint Rewrite leaf_is_leaf leaf_is_not_branch leaf_is_not_tour_set node_is_leaf
  node_is_branch node_is_not_tour_set node_is_not_none : python.

Lemma truth_after_append kind items (x : val) : Py.truth (VSeq kind (items ++ [x])) = Some true.
Proof. now destruct items. Qed.
Lemma pop_after_append items x : Py.pop (VList (items ++ [x])) = Some (x, VList items).
Proof. unfold Py.pop. now rewrite rev_unit, rev_involutive. Qed.
#[global] Hint Resolve truth_after_append pop_after_append : python.

(** ** Sums over siblings *)

Lemma total_demand_returns Q kind T :
  returns (fun fuel => py_total_demand fuel (VSeq kind (map (of_node Q) T)))
          (VInt (sum demand_of T)).
Proof.
  apply runs_returns. execute. eapply runs_call; [apply (for_loop_sums _ _ demand_of)|now execute].
  intros. apply runs_returns. now execute.
Qed.

Lemma bound_returns Q T :
  0 < Q -> returns (fun fuel => py_bound fuel (of_forest Q T) (VInt Q)) (VInt (sum (bound Q) T)).
Proof.
  intros. apply runs_returns. execute.
  eapply runs_call; [apply (for_loop_sums _ _ (bound Q))|now execute].
  intros total []; apply runs_returns; cbn [of_node]; execute; cbn; same_value.
Qed.

Lemma branch_over_returns Q name length T :
  0 < Q ->
  returns (fun fuel => py_branch_over fuel (VInt name) (VInt length) (of_forest Q T) (VInt Q))
          (of_node Q (Branch name length T)).
Proof.
  intros. apply runs_returns. unfold py_branch_over.
  run_step. eapply runs_call; [apply total_demand_returns|].
  run_step. eapply runs_call; [now apply bound_returns|]. now execute.
Qed.

Lemma lengthen_returns Q extra b :
  returns (fun fuel => py_lengthen fuel (of_node Q b) (VInt extra)) (of_node Q (lengthen extra b)).
Proof. exists O. now destruct b as [[]|]. Qed.
#[global] Hint Resolve lengthen_returns : python.

(** ** Traversals *)

Lemma walk_loop Q b : forall seen stack post,
  loops py_walk_loop1 (VList (seen ++ map (of_node Q) (nodes_of b)), VList stack) post ->
  loops py_walk_loop1 (VList seen, VList (stack ++ [of_node Q b])) post.
Proof.
  induction b as [x|name length children IH] using node_induction; intros seen stack post rest.
  - cbn [of_node]. turn. exact rest.
  - remember (Branch name length children) as b eqn:shape. turn; subst b; [execute|discriminate].
    cbn [nodes_of map] in rest. change (?x :: ?l) with ([x] ++ l) in rest.
    rewrite app_assoc in rest. revert rest.
    generalize (seen ++ [of_node Q (Branch name length children)]).
    clear - IH. induction IH as [|child others first _ IH]; intros seen; cbn [map rev flat_map].
    + now rewrite !app_nil_r.
    + rewrite map_app, !app_assoc. auto.
Qed.

Lemma walk_returns Q b :
  returns (fun fuel => py_walk fuel (VTuple [of_node Q b])) (VList (map (of_node Q) (nodes_of b))).
Proof. apply runs_returns. execute. apply (walk_loop Q b [] []). now turn. Qed.
#[global] Hint Resolve walk_returns : python.

Lemma total_length_returns Q b :
  returns (fun fuel => py_total_length fuel (VTuple [of_node Q b])) (VInt (sum stem (nodes_of b))).
Proof.
  apply runs_returns. execute.
  eapply runs_call; [apply (map_each_returns _ _ (fun b => VInt (stem b)))|].
  - intros. apply runs_returns. now execute.
  - run_step. rewrite sum_from_ints. now execute.
Qed.

Lemma keep_leaves Q b : forall later kept,
  Py.keep_if (fun item => Some (Py.has_class c_Leaf item)) later = Some kept ->
  Py.keep_if (fun item => Some (Py.has_class c_Leaf item)) (map (of_node Q) (nodes_of b) ++ later) =
  Some (map of_leaf (leaves_of b) ++ kept).
Proof.
  induction b as [x|name length children IH] using node_induction; intros later kept rest; cbn.
  - now rewrite rest, leaf_is_leaf.
  - enough (Py.keep_if _ (map (of_node Q) (flat_map nodes_of children) ++ later) =
            Some (map of_leaf (flat_map leaves_of children) ++ kept)) as -> by reflexivity.
    induction IH; cbn; [assumption|]. rewrite !map_app, <- !app_assoc. auto.
Qed.

Lemma leaves_of_returns Q b :
  returns (fun fuel => py_leaves_of fuel (VTuple [of_node Q b]))
          (VTuple (map of_leaf (leaves_of b))).
Proof.
  pose proof (keep_leaves Q b [] [] eq_refl) as kept. rewrite !app_nil_r in kept.
  apply runs_returns. execute. eapply runs_call; [apply (map_each_returns _ _ of_leaf)|now execute].
  now exists O.
Qed.
#[global] Hint Resolve total_length_returns leaves_of_returns : python.
