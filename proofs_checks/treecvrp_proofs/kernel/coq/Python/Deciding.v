(** What it means for a Python predicate to decide a statement. *)

From TreeCVRP Require Export Python.Execution.

Lemma runs_decides call statement :
  runs call (fun result => exists answer, result = VBool answer /\ (answer = true <-> statement)) ->
  decides call statement.
Proof. intros (? & ? & answer & -> & ?). now exists answer. Qed.

Lemma decides_iff call statement same :
  (same <-> statement) -> decides call statement -> decides call same.
Proof. intros ? (answer & ? & ?). exists answer. tauto. Qed.

Lemma decides_true call statement :
  decides call statement -> (returns call (VBool true) <-> statement).
Proof.
  intros (answer & answers & <-). split; [|now intros <-].
  intros accepts. now injection (returns_unique _ _ _ answers accepts).
Qed.
