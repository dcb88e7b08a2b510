(** * What a theorem must show besides itself (trusted)

    A theorem says nothing if its hypotheses are impossible, or if its conclusion holds without
    them. The tier rules out both. It derives the goals below from the theorem's own statement,

      forall variables, hypothesis -> ... -> conclusion,

    and the files in Witnesses must prove them. *)

From TreeCVRP Require Export PythonValues.

(** ** The standing assumptions

    A witness may not be nonsense. Each variable that is an integer is positive, each instance is
    valid, and each leaf, branch or forest is well formed. The theorem's own hypotheses of these
    three forms are kept too. *)

Ltac with_standing_assumption facts x :=
  lazymatch type of x with
  | Z => constr:(facts /\ 0 < x)
  | instance => constr:(facts /\ valid x)
  | leaf => constr:(facts /\ well_formed [Tip x])
  | node => constr:(facts /\ well_formed [x])
  | list node => constr:(facts /\ well_formed x)
  | _ => facts
  end.

Ltac is_standing hypothesis :=
  match hypothesis with
  | 0 < ?x => let _ := match goal with _ => is_var x end in constr:(true)
  | valid _ => constr:(true)
  | well_formed _ => constr:(true)
  | _ => constr:(false)
  end.

(** [exists variables, finish standing others conclusion], where [standing] joins the standing
    assumptions and [others] the other hypotheses. *)
Ltac derive finish standing others statement :=
  lazymatch eval cbv beta zeta in statement with
  | forall x : ?A, @?rest x =>
      lazymatch type of A with
      | Prop =>
          lazymatch eval cbv beta in (forall x : A, rest x) with
          | _ -> ?later =>
              lazymatch is_standing A with
              | true => derive finish (standing /\ A) others later
              | false => derive finish standing (others /\ A) later
              end
          end
      | _ =>
          let x := fresh "value" in
          constr:(exists x : A,
                    ltac:(let standing := with_standing_assumption standing x in
                          let goal := derive finish standing others (rest x) in exact goal))
      end
  | match _ with _ => _ end => fail "a match or a pattern could hide hypotheses"
  | ?conclusion => finish standing others conclusion
  end.

Ltac derive_from says finish :=
  let statement := eval red in says in
  let goal := derive finish True True statement in exact goal.

(** ** The goals *)

(** Every theorem: its hypotheses hold of some values. *)
Notation hypotheses_can_hold says :=
  ltac:(derive_from says ltac:(fun standing others _ => constr:(standing /\ others)))
  (only parsing).

(** Unless it is marked unconditional: its conclusion is false of some values. *)
Notation conclusion_can_fail says :=
  ltac:(derive_from says ltac:(fun standing _ conclusion => constr:(standing /\ ~ conclusion)))
  (only parsing).

(** If it is so marked and names no Python: it has no hypothesis but the standing ones. *)
Notation only_standing_hypotheses says :=
  ltac:(derive_from says ltac:(fun standing others _ =>
          lazymatch others with
          | True => standing
          | _ => fail "it is marked unconditional, but has the hypotheses" others
          end))
  (only parsing).

(** If it is so marked, for each Python function that it names: it is false of a wrong version. That
    version returns whenever the function does, and a value of the same type, but alters it. *)
Definition keeps_types (alter : val -> val) : Prop :=
  forall x, match x, alter x with
            | VInt _, VInt _ | VBool _, VBool _ => True
            | VSeq kind _, VSeq kind' _ => kind = kind'
            | _, y => x = y
            end.

Ltac altered alter function :=
  lazymatch type of function with
  | option val => constr:(option_map alter function)
  | forall _ : ?A, _ =>
      let x := fresh "argument" in
      constr:(fun x : A => ltac:(let result := altered alter (function x) in exact result))
  end.

Ltac with_altered alter function says :=
  let statement := eval red in says in
  let wrong := altered alter function in
  lazymatch eval pattern function in statement with
  | ?of_any _ => let statement := eval cbv beta zeta in (of_any wrong) in exact statement
  end.

Notation false_of_a_wrong function says :=
  (exists alter, keeps_types alter /\ ~ ltac:(with_altered alter function says)) (only parsing).
