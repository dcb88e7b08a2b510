(** The one function that both the steps and the checker call. *)

From TreeCVRP Require Export Python.Execution Generated.spec_instance.

Lemma traffic_returns Q d :
  0 < Q -> returns (fun fuel => py_traffic fuel (VInt d) (VInt Q)) (VInt (traffic Q d)).
Proof. exists O. destruct Q; try lia. reflexivity. Qed.
#[global] Hint Resolve traffic_returns : python.
