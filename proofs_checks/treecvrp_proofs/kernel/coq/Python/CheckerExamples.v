(** The theorems on [is_valid] and the checker, at work on [tight 1]: a hub, three leaves that each
    want 7, and Q = 12. *)

From TreeCVRP Require Import Python.Validity Python.Checker Instances.Tight.

Definition example := of_instance (repeat VNone 5) (VInt 0) (VInt 0) (tight 1).

Example is_valid_accepts : returns (fun fuel => py_is_valid fuel example) (VBool true).
Proof. apply (decides_true _ _ (is_valid_decides _ _ _ _)). split; [apply tight_valid | easy]. Qed.

(** Vertex 3 hangs from vertex 1, after the numbering has left that subtree. *)
Example is_valid_wants_depth_first : ~ valid (Instance [-1; 0; 0; 1] [0; 1; 1; 1] [0; 1; 1; 1] 1).
Proof. intros I_valid. now discriminate (depth_first _ I_valid 2%nat (le_n _)). Qed.

Example checker_accepts_round_trips :
  exists verdict,
    returns (fun fuel => py_judge fuel example (VTuple (map of_route (round_trips 1)))) verdict /\
    attr_cost verdict = Some (VInt 12) /\ attr_lower_bound verdict = Some (VInt 10) /\
    returns (fun fuel => py_is_feasible fuel verdict) (VBool true) /\
    returns (fun fuel => py_is_within_bound fuel verdict) (VBool true).
Proof.
  pose proof (round_trips_feasible 1) as is_feasible.
  edestruct (checker_is_exact (repeat VNone 5) (VInt 0) (VInt 0) _ (tight_valid 1) KTuple
                              (round_trips 1))
    as (verdict & ? & ? & ? & accepts%decides_true & within%decides_true).
  - intros count deliveries v amount (_ & _ & allowed)%is_feasible. apply allowed.
  - exists verdict. splits; try assumption; [now apply accepts | now apply within].
Qed.

(** The demands are met, but the first vehicle carries 13. *)
Definition overloaded : list claim :=
  [(1, [(VInt 2, 7); (VInt 3, 6)]); (1, [(VInt 3, 1); (VInt 4, 7)])].

Example checker_rejects_an_overload_by_one :
  exists verdict,
    returns (fun fuel => py_judge fuel example (VList (map (of_claim KList) overloaded))) verdict /\
    returns (fun fuel => py_is_feasible fuel verdict) (VBool false).
Proof.
  edestruct (checker_accepts_exactly_the_feasible (repeat VNone 5) (VInt 0) (VInt 0) _
               (tight_valid 1) KList KList overloaded) as (verdict & ? & [|] & ? & answer & _).
  - intros count stops x amount [[= <- <-] | [[= <- <-] | []]] [[= <- _] | [[= <- _] | []]].
    all: left; eauto.
  - destruct (proj1 (feasible_claims _ _) (answer eq_refl)) as ((_ & fits & _)%Forall_inv & _).
    now destruct fits.
  - eauto.
Qed.
