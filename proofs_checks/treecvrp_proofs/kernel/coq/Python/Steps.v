(** Each translated step returns what its model does. The cascade has a file of its own. *)

From TreeCVRP Require Export Python.Tree Generated.spec_safety Generated.steps_normalise.
From TreeCVRP Require Export Generated.steps_operations Generated.steps_lemmas.

Lemma hang_returns Q name v d :
  returns (fun fuel => py_hang fuel (VInt name) (of_vertex v) (VInt d) (VInt Q))
          (of_leaf (hang name v d)).
Proof. now exists O. Qed.

Lemma prune_returns Q x : returns (fun fuel => py_prune fuel (of_leaf x) (VInt Q)) (of_forest Q []).
Proof. now exists O. Qed.

Lemma splice_returns Q name length child :
  returns (fun fuel => py_splice fuel (of_node Q (Branch name length [child])) (VInt Q))
          (of_node Q (lengthen length child)).
Proof. apply runs_returns. now execute. Qed.

Lemma condense_returns Q b :
  returns (fun fuel => py_condense fuel (of_node Q b) (VInt Q)) (of_leaf (condense b)).
Proof. apply runs_returns. now execute. Qed.

Lemma can_unzip_returns Q name length children (b := Branch name length children) :
  0 < Q ->
  returns (fun fuel => py_can_unzip fuel (of_node Q b) (VInt Q))
          (VBool (traffic Q (demand_of b) =? sum (fun c => traffic Q (demand_of c)) children)).
Proof.
  intros. apply runs_returns. execute.
  eapply runs_call; [apply (for_loop_sums _ _ (fun c => traffic Q (demand_of c)))|now execute].
  intros. apply runs_returns. now execute.
Qed.

Lemma unzip_returns Q name length children (b := Branch name length children) :
  returns (fun fuel => py_unzip fuel (of_node Q b) (VInt Q)) (of_forest Q (unzip b)).
Proof.
  apply runs_returns. execute.
  eapply runs_call;
    [apply (map_each_returns _ _ (fun child => of_node Q (lengthen length child)))|].
  - intros. apply runs_returns. now execute.
  - execute. unfold of_forest, unzip. now rewrite map_map.
Qed.

Lemma group_returns Q name x y z :
  0 < Q ->
  returns (fun fuel => py_group fuel (VInt name) (VTuple [of_leaf x; of_leaf y; of_leaf z])
                                (VInt Q))
          (of_node Q (group name x y z)).
Proof.
  intros. apply runs_returns. do 2 run_step.
  eapply runs_call; [now apply (branch_over_returns Q name 0 [Tip x; Tip y; Tip z])|now execute].
Qed.

Lemma unite_returns Q x y :
  returns (fun fuel => py_unite fuel (of_leaf x) (of_leaf y) (VInt Q)) (of_leaf (unite x y)).
Proof. apply runs_returns. now execute. Qed.

Lemma slide_returns Q name length children guest (host := Branch name length children) :
  0 < Q ->
  returns (fun fuel => py_slide fuel (of_node Q host) (of_node Q guest) (VInt Q))
          (of_node Q (slide host guest)).
Proof.
  intros Q_positive. pose proof (branch_over_returns Q name length (children ++ [guest]) Q_positive)
    as built.
  unfold of_forest in built. rewrite map_app in built. apply runs_returns. now execute.
Qed.

Lemma peel_returns Q a x :
  0 < Q ->
  returns (fun fuel => py_peel fuel (of_leaf x) (VInt a) (VInt Q)) (of_tour_set (peel Q a x)).
Proof.
  intros. apply runs_returns. unfold peel, full_loads. now execute.
Qed.

Lemma one_tour_each_returns a leaves :
  returns (fun fuel => py_one_tour_each fuel (VTuple (map of_leaf leaves)) (VInt a))
          (of_tour_set (one_tour_each a leaves)).
Proof.
  set (state := fun served => (VList (map of_tour (tours (one_tour_each a served))),
                               VInt (stated_cost (one_tour_each a served)))).
  assert (all_served : forall served, fold_left (fun served x => served ++ [x]) leaves served =
                                      served ++ leaves).
  { induction leaves as [|x others IH]; intros; cbn; now rewrite ?IH, <- ?app_assoc, ?app_nil_r. }
  apply runs_returns. execute.
  eapply runs_call;
    [apply (for_loop_returns _ _ state (fun served x => served ++ [x])) with (state := [])|].
  - intros served x _. apply runs_returns. unfold state. execute.
    cbn. rewrite !map_app, sum_app. cbn. now rewrite Z.add_0_r.
  - rewrite all_served. unfold state. now execute.
Qed.

Lemma three_leaves_near_returns Q a x y z :
  returns (fun fuel => py_three_leaves_near fuel (VTuple [of_leaf x; of_leaf y; of_leaf z])
                                            (VInt a) (VInt Q))
          (of_tour_set (one_tour_each a [x; y; z])).
Proof. pose proof (one_tour_each_returns a [x; y; z]). apply runs_returns. now execute. Qed.

Lemma sorted_three key x y z :
  (forall w, key (of_leaf w) = Some (VInt (leaf_length w))) ->
  Py.sorted key [of_leaf x; of_leaf y; of_leaf z] =
  let '(v1, v2, v3) := sort_three x y z in Some (VList [of_leaf v1; of_leaf v2; of_leaf v3]).
Proof.
  intros keys. unfold Py.sorted, sort_three. cbn. rewrite !keys.
  repeat (cbn; compare_cases); reflexivity || lia.
Qed.

Lemma three_leaves_far_returns Q a x y z :
  returns (fun fuel => py_three_leaves_far fuel (VTuple [of_leaf x; of_leaf y; of_leaf z])
                                           (VInt a) (VInt Q))
          (of_tour_set (three_leaves_far Q a x y z)).
Proof.
  apply runs_returns. do 4 run_step. rewrite sorted_three by now intros [].
  unfold three_leaves_far. destruct (sort_three x y z) as [[v1 v2] v3]. now execute.
Qed.

Lemma short_chain_returns Q a inner first second :
  returns (fun fuel => py_short_chain fuel (VNamed c_Level [inner; of_leaf first; of_leaf second])
                                      (VInt a) (VInt Q))
          (of_tour_set (one_tour_each a [first; second])).
Proof. pose proof (one_tour_each_returns a [first; second]). apply runs_returns. now execute. Qed.

Lemma root_branch_returns Q x :
  returns (fun fuel => py_root_branch fuel (of_leaf x) (VInt Q))
          (of_tour_set (one_tour_each 0 [x])).
Proof. pose proof (one_tour_each_returns 0 [x]). apply runs_returns. now execute. Qed.
