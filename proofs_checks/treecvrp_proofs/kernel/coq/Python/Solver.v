(** Theorem 1, its postconditions and its counts, from the solver's own test of its input. *)

From TreeCVRP Require Export Python.Validity Python.Sweep Python.Checker Instances.Walks.
From TreeCVRP Require Export Sweep.StepCount Sweep.RouteCount.
Import Calls.

Lemma is_valid_accepts ids length_places demand_places I :
  returns (call py_is_valid (of_instance ids length_places demand_places I)) (VBool true) <->
  valid I /\ length ids = size I.
Proof. apply decides_true, is_valid_decides. Qed.

Lemma accepted_instance_is_solved ids length_places demand_places I contracts record
    (input := of_instance ids length_places demand_places I) :
  returns (call py_is_valid input) (VBool true) ->
  exists routes run,
    returns (call py_find_routes input contracts record VCallback)
            (VTuple [VList (map of_route routes); run]) /\
    feasible I routes /\ 3 * cost I routes <= 4 * lower_bound I /\
    forall others, feasible I others -> lower_bound I <= cost I others.
Proof.
  intros (I_valid & as_many)%is_valid_accepts.
  destruct (find_routes_returns I_valid ids length_places demand_places contracts record as_many)
    as (final & returned & _ & (_ & fine & ratio)%(routes_sound I_valid)).
  eexists _, _. splits; eauto using lower_bound_le_cost.
Qed.

Lemma accepted_instance_meets_contracts ids length_places demand_places I contracts record
    (input := of_instance ids length_places demand_places I) :
  returns (call py_is_valid input) (VBool true) ->
  exists routes run verdict,
    returns (call py_find_routes input contracts record VCallback) (VTuple [routes; run]) /\
    returns (call py_judge input routes) verdict /\
    returns (call py_is_feasible verdict) (VBool true) /\
    returns (call py_is_within_bound verdict) (VBool true).
Proof.
  intros accepted. pose proof accepted as (I_valid & _)%is_valid_accepts.
  apply (accepted_instance_is_solved _ _ _ _ contracts record) in accepted
    as (routes & run & returned & fine & ratio & _).
  destruct (checker_is_exact ids length_places demand_places I I_valid KList routes)
    as (verdict & judged & _ & _ & one%decides_true & other%decides_true).
  { intros count deliveries v amount (_ & _ & each)%fine (inside & _)%each. exact inside. }
  exists (VList (map of_route routes)), run, verdict. tauto.
Qed.

Lemma accepted_instance_takes_few_steps ids length_places demand_places I contracts record
    (input := of_instance ids length_places demand_places I) :
  returns (call py_is_valid input) (VBool true) ->
  exists routes name sets calls,
    returns (call py_find_routes input contracts record VCallback)
            (VTuple [VList (map of_route routes); VRun (VInt (capacity I)) name sets calls]) /\
    Z.of_nat (length sets) <= calls <= 11 * Z.of_nat (size I) /\
    (length routes <= 2 * size I)%nat /\ (length (flat_map snd routes) <= 4 * size I)%nat.
Proof.
  intros (I_valid & as_many)%is_valid_accepts.
  destruct (find_routes_returns I_valid ids length_places demand_places contracts record as_many)
    as (final & returned & swept & done).
  eexists _, _, _, _. split; [exact returned|]. rewrite map_length.
  splits; eauto using calls_are_few, tour_sets_are_calls, routes_are_few, deliveries_are_few.
Qed.
