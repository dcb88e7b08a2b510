(** Running translated code symbolically, one primitive at a time, with no counting of fuel.

    To prove [returns call v], start with [apply runs_returns], then [execute]. It stops at a loop
    over a list that it cannot see, and at whatever the hint database [python] does not know. That
    database takes lemmas [returns (fun fuel => py_f fuel ...) ...] for calls, which are otherwise
    unfolded, and [primitive ... = Some ...] for primitives that do not simply compute. *)

From TreeCVRP Require Export Basics.Sums PythonValues.

Create HintDb python discriminated.
#[global] Hint Constants Opaque : python.

(** With enough fuel the call returns, and its result satisfies [post]. *)
Definition runs {A} (call : nat -> option A) (post : A -> Prop) :=
  exists result, returns call result /\ post result.

(** The same for a while loop that starts in [state]. *)
Definition loops {S R} (body : nat -> S -> option (Py.turn S R)) state (post : S + R -> Prop) :=
  exists result enough, post result /\
    forall fuel turns, (enough <= fuel)%nat -> (enough <= turns)%nat ->
      Py.while_loop (body fuel) turns state = Some result.

Lemma returns_unique {A} call (x y : A) : returns call x -> returns call y -> x = y.
Proof.
  intros (n & one) (m & other).
  specialize (one (n + m)%nat). rewrite other in one by lia. now injection one; [|lia].
Qed.

Lemma runs_returns {A} call (x : A) : runs call (fun result => result = x) -> returns call x.
Proof. now intros (? & ? & ->). Qed.

Lemma runs_call {A} call (x : A) (post : A -> Prop) : returns call x -> post x -> runs call post.
Proof. now exists x. Qed.

Lemma runs_primitive {A} primitive (x : A) (post : A -> Prop) :
  primitive = Some x -> post x -> runs (fun _ => primitive) post.
Proof. intros. apply (runs_call _ x); [now exists O | assumption]. Qed.

Lemma runs_weaken {A} call (known post : A -> Prop) :
  runs call known -> (forall x, known x -> post x) -> runs call post.
Proof. intros (x & ? & ?) ?. exists x. auto. Qed.

Lemma runs_bind {A B} (first : nat -> option A) (rest : nat -> A -> option B) post :
  runs first (fun x => runs (fun fuel => rest fuel x) post) ->
  runs (fun fuel => Py.bind (first fuel) (rest fuel)) post.
Proof.
  intros (x & (n & one) & y & (m & other) & ?). exists y. split; auto.
  exists (n + m)%nat. intros. rewrite one by lia. apply other. lia.
Qed.

Lemma runs_while {S R} (body : nat -> S -> option (Py.turn S R)) state post :
  loops body state post -> runs (fun fuel => Py.while_loop (body fuel) fuel state) post.
Proof. intros (x & n & ? & ?). exists x. split; auto. exists n. auto. Qed.

Lemma loops_turn {S R} (body : nat -> S -> option (Py.turn S R)) state post :
  runs (fun fuel => body fuel state)
       (fun turn => match turn with
                    | Py.Next state => loops body state post
                    | Py.Break state => post (inl state)
                    | Py.Return result => post (inr result)
                    end) ->
  loops body state post.
Proof.
  intros ([next|last|result] & (n & turn) & continues).
  1: destruct continues as (x & m & ? & rest); exists x, (Datatypes.S (n + m)).
  2: exists (inl last), (Datatypes.S n).
  3: exists (inr result), (Datatypes.S n).
  all: split; auto; intros fuel [|turns] ? ?; [lia|]; cbn; rewrite turn by lia; auto.
  apply rest; lia.
Qed.

(** A for loop that goes through all its items, folding them into a typed state. *)
Lemma for_loop_returns {A T S R} (body : nat -> val -> S -> option (Py.turn S R))
    (of_item : A -> val) (of_state : T -> S) (next : T -> A -> T) items :
  (forall state item, In item items ->
     returns (fun fuel => body fuel (of_item item) (of_state state))
             (Py.Next (of_state (next state item)))) ->
  forall state,
    returns (fun fuel => Py.for_loop (body fuel) (map of_item items) (of_state state))
            (inl (of_state (fold_left next items state))).
Proof.
  induction items as [|item items IH]; intros turn state; [now exists O|].
  apply runs_returns. cbn [map Py.for_loop]. apply runs_bind.
  eapply runs_call; [apply turn; now left|]. eapply runs_call; [apply IH|]; auto with datatypes.
Qed.

Lemma fold_left_sum {A} (g : A -> Z) items :
  forall total, fold_left (fun total item => total + g item) items total = total + sum g items.
Proof. induction items as [|item items IH]; intros; cbn; rewrite ?IH; lia. Qed.

(** A for loop that adds up. *)
Lemma for_loop_sums {A R} (body : nat -> val -> val -> option (Py.turn val R))
    (of_item : A -> val) (g : A -> Z) items :
  (forall total item, returns (fun fuel => body fuel (of_item item) (VInt total))
                              (Py.Next (VInt (total + g item)))) ->
  returns (fun fuel => Py.for_loop (body fuel) (map of_item items) (VInt 0))
          (inl (VInt (sum g items))).
Proof.
  intros. rewrite <- (Z.add_0_l (sum g items)), <- fold_left_sum. now apply for_loop_returns.
Qed.

Lemma map_each_returns {A} (image : nat -> val -> option val) (of_item g : A -> val) items :
  (forall item, In item items -> returns (fun fuel => image fuel (of_item item)) (g item)) ->
  returns (fun fuel => Py.map_each (image fuel) (map of_item items)) (map g items).
Proof.
  induction items as [|item items IH]; intros each; [now exists O|].
  apply runs_returns. cbn [map Py.map_each].
  apply runs_bind. eapply runs_call; [apply each; now left|].
  apply runs_bind. eapply runs_call; [apply IH; auto with datatypes|].
  now eapply runs_primitive.
Qed.

Lemma sum_from_ints {A} (g : A -> Z) items :
  forall total,
    Py.sum_from total (map (fun x => VInt (g x)) items) = Some (VInt (total + sum g items)).
Proof. induction items as [|item items IH]; intros; cbn; rewrite ?IH; do 2 f_equal; lia. Qed.

(** ** The tactics *)

(** Split on a condition, leaving what it says in the context. *)
Ltac split_on condition :=
  lazymatch condition with
  | negb ?inner => split_on inner
  | ?x <? ?y => destruct (Z.ltb_spec x y)
  | ?x <=? ?y => destruct (Z.leb_spec x y)
  | ?x =? ?y => destruct (Z.eqb_spec x y)
  | _ => destruct condition eqn:?
  end; try (exfalso; lia).

(** Reduces the runtime and no more, so that encoded values stay recognisable. *)
Ltac reduce_runtime term :=
  eval cbn [Py.bind Py.on_ints Py.add Py.sub Py.mul Py.neg Py.modulo Py.floordiv Py.lt Py.le Py.gt
            Py.ge Py.eq Py.ne Py.truth Py.is_none Py.is_int Py.is_str Py.is_tuple Py.has_class
            Py.items Py.len Py.unpack2 Py.unpack3 Py.unpack4 Py.index Py.position Py.slice
            Py.slice_to Py.slice_from Py.slice_backwards Py.list_of Py.extend Py.append
            Py.new_object Py.new_run Py.next_name Py.after_step Py.notify Py.enumerate Py.contains
            of_vertex negb Nat.eqb nth_error app map length firstn skipn fst snd
            Z.ltb Z.leb Z.eqb Z.compare Z.of_nat Z.to_nat Pos.to_nat Pos.iter_op Nat.add
            Pos.of_succ_nat Pos.succ Pos.eqb Pos.compare Pos.compare_cont] in term.

Ltac run_primitive primitive :=
  first [ eapply runs_primitive; [solve [eauto 2 with python nocore]|]
        | let reduced := reduce_runtime primitive in
          lazymatch reduced with Some ?x => apply (runs_primitive primitive x _ eq_refl) end
        | let reduced := eval hnf in primitive in
          lazymatch reduced with Some ?x => apply (runs_primitive primitive x _ eq_refl) end ].

Ltac run_step :=
  lazymatch goal with
  | |- runs (fun fuel => Py.bind (@?first fuel) (@?rest fuel)) ?post =>
      refine (runs_bind first rest post _)
  | |- runs (fun _ => Some ?x) ?post => refine (runs_primitive _ x post eq_refl _)
  | |- runs (fun fuel => if ?test then @?yes fuel else @?no fuel) ?post =>
      let test' := reduce_runtime test in
      lazymatch eval hnf in test' with
      | true => change (runs yes post)
      | false => change (runs no post)
      | _ => change (runs (fun fuel => if test' then yes fuel else no fuel) post);
             first [progress autorewrite with python | split_on test']
      end
  | |- runs (fun fuel => Py.while_loop (@?body fuel) fuel ?state) ?post =>
      refine (runs_while body state post _)
  | |- runs (fun fuel => Py.for_loop (@?body fuel) ?items ?state) ?post =>
      let items := reduce_runtime items in
      lazymatch items with _ :: _ => idtac | [] => idtac end;
      change (runs (fun fuel => Py.for_loop (body fuel) items state) post); cbn [Py.for_loop]
  | |- runs (fun fuel => Py.map_each _ (_ :: _)) _ => cbn [Py.map_each]
  | |- runs (fun fuel => Py.all _ (_ :: _)) _ => cbn [Py.all]
  | |- runs (fun _ => ?primitive) _ => run_primitive primitive
  | |- runs (fun fuel => Py.map_each _ []) _ => cbn [Py.map_each]
  | |- runs (fun fuel => Py.all _ []) _ => cbn [Py.all]
  | |- runs ?call _ =>
      first [ eapply runs_call; [solve [eauto 6 with python nocore]|]
            | let function := lazymatch eval cbv beta in (call O) with ?t => head_of t end in
              lazymatch type of function with nat -> _ => idtac end;
              let opened := eval cbv beta delta [function] in call in
              change (runs call) with (runs opened) ]
  end; cbv beta iota zeta.

Ltac execute := cbv beta iota; repeat run_step.

(** One turn of a while loop. *)
Ltac turn := apply loops_turn; execute.

(** Two values that differ only in how their integers are written. *)
Ltac same_value :=
  lazymatch goal with
  | |- @eq Z _ _ => try lia
  | |- ?x = ?y => first [constr_eq x y; reflexivity | progress f_equal; same_value | idtac]
  | _ => idtac
  end.

#[global] Hint Extern 1 (_ < _) => lia : python.
#[global] Hint Extern 1 (_ < _)%nat => lia : python.
#[global] Hint Extern 0 => assumption : python.
