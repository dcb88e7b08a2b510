(** A call through a run returns only after its preconditions have, and is counted. *)

From TreeCVRP Require Export Python.Execution PythonSteps.

Lemma bind_some {A B} (first : option A) (rest : A -> option B) y :
  Py.bind first rest = Some y -> exists x, first = Some x /\ rest x = Some y.
Proof. destruct first; [eauto | discriminate]. Qed.

(** The shape of every [py_f_checked]. *)
Lemma required {A} (check : option val) (rest : option A) y :
  (met <- check ;; match met with VBool true => rest | _ => None end) = Some y ->
  check = Some (VBool true) /\ rest = Some y.
Proof. now destruct check as [[|[]| | | | | |]|]. Qed.

(** The shape of every [py_Run_f]. *)
Lemma collected (step : option val) fuel own name sets calls result run :
  (result <- step ;; answer <- py_Run_collects fuel result ;; wanted <- Py.truth answer ;;
   run <- Py.after_step wanted (VRun own name sets calls) result ;; Some (result, run))
  = Some (result, run) ->
  step = Some result /\ exists sets', run = VRun own name sets' (calls + 1).
Proof.
  intros (? & -> & (? & _ & (? & _ & [= <- <-])%bind_some)%bind_some)%bind_some. eauto.
Qed.

Lemma well_formed_needs_capacity fuel T Q a (rest : option val) :
  (answer <- py_is_well_formed fuel T (VInt Q) a ;; holds <- Py.truth answer ;;
   if negb holds then Some (VBool false) else rest) = Some (VBool true) -> 0 < Q.
Proof. unfold py_is_well_formed. cbn. now destruct (Z.ltb_spec 0 Q). Qed.

Lemma step_call_returns_once_checked Q own name sets calls step preconditions result run fuel :
  step_call (VRun own name sets calls) Q step preconditions -> step fuel = Some (result, run) ->
  0 < Q /\ Forall (fun check => check fuel = Some (VBool true)) preconditions /\
  exists sets', run = VRun own name sets' (calls + 1).
Proof.
  intros [] ((checked & body)%required & counted)%collected; splits; auto.
  all: lazymatch goal with
       | |- 0 < _ => repeat first [ now apply well_formed_needs_capacity in checked
                                  | apply bind_some in checked as (? & _ & checked) ]
       | _ => idtac
       end.
  (* What is left is the cascades. *)
  all: repeat (apply bind_some in body as (? & first & body);
               try (injection first as <-); try (apply required in first as (? & _));
               try clear first);
    auto.
Qed.

Theorem step_call_checks_and_counts Q own name sets calls step preconditions result run :
  step_call (VRun own name sets calls) Q step preconditions -> returns step (result, run) ->
  0 < Q /\ Forall (fun check => returns check (VBool true)) preconditions /\
  exists sets', run = VRun own name sets' (calls + 1).
Proof.
  intros called (enough & returned).
  pose proof (fun fuel ample => step_call_returns_once_checked _ _ _ _ _ _ _ _ _ fuel called
                                  (returned fuel ample)) as facts.
  splits; try now apply (facts enough). apply Forall_forall. intros check member.
  exists enough. intros fuel (_ & all & _)%facts. rewrite Forall_forall in all. auto.
Qed.
