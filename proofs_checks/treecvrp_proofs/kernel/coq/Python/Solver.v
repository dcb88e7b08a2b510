(** Theorem 1, from the solver's own test of its input. *)

From TreeCVRP Require Export Python.Validity Python.Sweep Instances.Walks.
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
    as (routes & run & ? & ? & ?).
  exists routes, run. auto using lower_bound_le_cost.
Qed.
