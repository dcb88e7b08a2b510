(** Python lists as tables over the vertices, the loops that go through them, and the fields of an
    instance as such tables. *)

From TreeCVRP Require Export Python.Execution Instances.Tree.

(** The list of [entry 0], ..., [entry (n - 1)], each encoded. *)
Definition table {A} (encode : A -> val) (entry : nat -> A) n : list val :=
  map (fun v => encode (entry v)) (seq 0 n).
#[global] Arguments table : simpl never.
#[global] Hint Transparent of_vertex : python.

(** Split on one comparison of vertices in the goal. *)
Ltac compare_vertices :=
  match goal with
  | |- context [(?u <? ?v)%nat] => destruct (Nat.ltb_spec u v)
  | |- context [(?u =? ?v)%nat] => destruct (Nat.eqb_spec u v)
  end.

Lemma index_at_vertex kind items v : Py.index (VSeq kind items) (of_vertex v) = nth_error items v.
Proof. cbn. compare_cases; [lia | now rewrite Nat2Z.id]. Qed.

Lemma set_nth_middle earlier old later n new :
  length earlier = n -> Py.set_nth (earlier ++ old :: later) n new = Some (earlier ++ new :: later).
Proof. intros <-. induction earlier as [|first rest IH]; cbn; [reflexivity | now rewrite IH]. Qed.

Section Tables.
  Context {A : Type} (encode : A -> val).

  Lemma table_ext f g n :
    (forall v, (v < n)%nat -> f v = g v) -> table encode f n = table encode g n.
  Proof. intros same. apply map_ext_in. intros v ?%in_seq. now rewrite same by lia. Qed.

  Lemma table_length f n : length (table encode f n) = n.
  Proof. unfold table. now rewrite map_length, seq_length. Qed.

  Lemma list_as_table items default :
    map encode items = table encode (fun v => nth v items default) (length items).
  Proof.
    unfold table. induction items as [|item items IH]; cbn; [reflexivity|].
    now rewrite <- seq_shift, map_map, IH.
  Qed.

  Lemma len_table kind f n : Py.len (VSeq kind (table encode f n)) = Some (VInt (Z.of_nat n)).
  Proof. cbn. now rewrite table_length. Qed.

  Lemma index_table kind f n v :
    (v < n)%nat -> Py.index (VSeq kind (table encode f n)) (of_vertex v) = Some (encode (f v)).
  Proof.
    intros in_range. rewrite index_at_vertex. apply (map_nth_error (fun v => encode (f v))).
    rewrite (nth_error_nth' _ 0%nat), seq_nth; rewrite ?seq_length; auto.
  Qed.

  Lemma store_table f n v x :
    (v < n)%nat ->
    Py.store (VList (table encode f n)) (of_vertex v) (encode x) =
    Some (VList (table encode (update f v x) n)).
  Proof.
    intros in_range. cbn. compare_cases; [lia|]. cbn. rewrite Nat2Z.id.
    replace n with (v + S (n - v - 1))%nat by lia. unfold table. rewrite seq_app, !map_app. cbn.
    rewrite set_nth_middle by apply table_length. cbn. unfold update.
    rewrite Nat.eqb_refl. do 3 f_equal; [|f_equal]; apply map_ext_in; intros w ?%in_seq.
    all: compare_vertices; [lia | reflexivity].
  Qed.

  Lemma pop_table f n :
    Py.pop (VList (table encode f (S n))) = Some (encode (f n), VList (table encode f n)).
  Proof.
    unfold table. rewrite seq_S, map_app. cbn [Py.pop map]. now rewrite rev_unit, rev_involutive.
  Qed.

  Lemma list_of_table x n :
    Py.list_of (encode x) (VInt (Z.of_nat n)) = Some (VList (table encode (fun _ => x) n)).
  Proof.
    unfold Py.list_of. cbn [Py.position]. compare_cases; [lia|]. cbn. rewrite Nat2Z.id.
    do 2 f_equal. unfold table. generalize 0%nat. clear. induction n; intros; cbn; f_equal; auto.
  Qed.
End Tables.

Lemma zip_tables f g n :
  Py.zip (table VInt f n) (table VInt g n) =
  Some (map (fun v => VTuple [VInt (f v); VInt (g v)]) (seq 0 n)).
Proof. unfold table. induction (seq 0 n) as [|v rest IH]; cbn; [reflexivity | now rewrite IH]. Qed.

#[global] Hint Resolve len_table index_table store_table pop_table zip_tables : python.
#[global] Hint Extern 1 (Py.list_of (VInt _) _ = _) => apply (list_of_table VInt) : python.

(** ** Ranges, as the source writes them *)

Lemma range_from_zero n :
  Py.range_up (VInt 0) (VInt (Z.of_nat n)) = Some (table of_vertex (fun v => v) n).
Proof. cbn. now rewrite Z.sub_0_r, Nat2Z.id. Qed.

Lemma range_from_one n :
  Py.range_up (VInt (0 + 1)) (VInt (Z.of_nat n)) = Some (map of_vertex (seq 1 (n - 1))).
Proof.
  cbn. replace (Z.to_nat _) with (n - 1)%nat by lia. rewrite <- seq_shift, map_map.
  f_equal. apply map_ext. intros. unfold of_vertex. f_equal. lia.
Qed.

Lemma counting_down last count :
  map (fun i => VInt (Z.of_nat (last + count) - 1 - Z.of_nat i)) (seq 0 count) =
  map of_vertex (rev (seq last count)).
Proof.
  induction count as [|count IH]; [reflexivity|].
  rewrite (seq_S count last), rev_unit. cbn [seq map]. rewrite <- IH, <- seq_shift, map_map.
  unfold of_vertex. f_equal; [|apply map_ext; intros]; f_equal; lia.
Qed.

Lemma range_down_to_zero n :
  Py.range_down (VInt (Z.of_nat n - 1)) (VInt (-1)) = Some (map of_vertex (rev (seq 0 n))).
Proof. cbn. rewrite <- counting_down. do 3 f_equal. lia. Qed.

Lemma range_down_to_one n :
  Py.range_down (VInt (Z.of_nat n - 1)) (VInt 0) = Some (map of_vertex (rev (seq 1 (n - 1)))).
Proof.
  destruct n as [|n]; [reflexivity|]. rewrite <- counting_down.
  replace (S n - 1)%nat with n by lia. unfold Py.range_down, Py.on_ints. do 3 f_equal. lia.
Qed.

#[global] Hint Resolve range_from_zero range_from_one range_down_to_zero range_down_to_one : python.

(** ** For loops, by an invariant *)

(** A turn leads on to a state that satisfies [next], or ends the loop as [post] wants. *)
Notation goes_on next post := (fun turn =>
  match turn with
  | Py.Next state => next state
  | Py.Break state => post (inl state)
  | Py.Return result => post (inr result)
  end) (only parsing).

Section Loops.
  Context {State Result : Type} (body : nat -> val -> State -> option (Py.turn State Result)).
  Context (post : State + Result -> Prop).

  Lemma for_loop_turn item items state :
    runs (fun fuel => body fuel item state)
         (goes_on (fun next => runs (fun fuel => Py.for_loop (body fuel) items next) post) post) ->
    runs (fun fuel => Py.for_loop (body fuel) (item :: items) state) post.
  Proof.
    intros one_turn. cbn [Py.for_loop]. apply runs_bind, (runs_weaken _ _ _ one_turn).
    intros [next | last | result] ?; now execute.
  Qed.

  (** The invariant is told the items that are still to come. *)
  Lemma for_loop_each {A} (invariant : list A -> State -> Prop) of_item items : forall state,
    invariant items state ->
    (forall item rest state, In item items -> invariant (item :: rest) state ->
       runs (fun fuel => body fuel (of_item item) state) (goes_on (invariant rest) post)) ->
    (forall state, invariant [] state -> post (inl state)) ->
    runs (fun fuel => Py.for_loop (body fuel) (map of_item items) state) post.
  Proof.
    induction items as [|item items IH]; intros state at_start kept at_end.
    - cbn. execute. now apply at_end.
    - apply for_loop_turn. eapply runs_weaken; [apply kept; [now left | eassumption]|].
      intros [next | |] holds; auto with datatypes.
  Qed.

  (** The invariant is told the item that comes next. *)
  Lemma for_loop_up (invariant : nat -> State -> Prop) of_item count : forall first state,
    invariant first state ->
    (forall v state, (first <= v < first + count)%nat -> invariant v state ->
       runs (fun fuel => body fuel (of_item v) state) (goes_on (invariant (S v)) post)) ->
    (forall state, invariant (first + count)%nat state -> post (inl state)) ->
    runs (fun fuel => Py.for_loop (body fuel) (map of_item (seq first count)) state) post.
  Proof.
    induction count as [|count IH]; intros first state at_start kept at_end.
    - cbn. execute. apply at_end. now rewrite Nat.add_0_r.
    - apply for_loop_turn. eapply runs_weaken; [apply kept; [lia | assumption]|].
      intros [next | |] holds; try assumption. apply IH; [assumption | |].
      + intros. apply kept; [lia | assumption].
      + now rewrite Nat.add_succ_comm.
  Qed.

  (** The invariant is told the item that came last. *)
  Lemma for_loop_down (invariant : nat -> State -> Prop) of_item last count : forall state,
    invariant (last + count)%nat state ->
    (forall v state, (last <= v < last + count)%nat -> invariant (S v) state ->
       runs (fun fuel => body fuel (of_item v) state) (goes_on (invariant v) post)) ->
    (forall state, invariant last state -> post (inl state)) ->
    runs (fun fuel => Py.for_loop (body fuel) (map of_item (rev (seq last count))) state) post.
  Proof.
    induction count as [|count IH]; intros state at_start kept at_end.
    - cbn. execute. apply at_end. now rewrite Nat.add_0_r in at_start.
    - rewrite seq_S, rev_unit. rewrite Nat.add_succ_r in at_start.
      apply for_loop_turn. eapply runs_weaken; [apply kept; [lia | assumption]|].
      intros [next | |] holds; try assumption. apply IH; [assumption | | assumption].
      intros. apply kept; [lia | assumption].
  Qed.
End Loops.

(** ** The fields of a valid instance *)

Lemma len_parents I : Py.len (VTuple (map VInt (parents I))) = Some (VInt (Z.of_nat (size I))).
Proof. cbn. now rewrite map_length. Qed.

Lemma index_parents I v :
  valid I -> (0 < v < size I)%nat ->
  Py.index (VTuple (map VInt (parents I))) (of_vertex v) = Some (of_vertex (parent I v)).
Proof.
  intros I_valid in_tree. rewrite (list_as_table _ _ 0), index_table by apply in_tree.
  unfold of_vertex, parent. now rewrite Z2Nat.id by now apply I_valid.
Qed.

Lemma lengths_table ids length_places demand_places I :
  valid I ->
  attr_length (of_instance ids length_places demand_places I) =
  Some (VTuple (table VInt (edge_length I) (size I))).
Proof. intros (<- & _)%same_sizes. cbn. now rewrite (list_as_table _ _ 0). Qed.

Lemma demands_table ids length_places demand_places I :
  valid I ->
  attr_demand (of_instance ids length_places demand_places I) =
  Some (VTuple (table VInt (demand I) (size I))).
Proof. intros (_ & <-)%same_sizes. cbn. now rewrite (list_as_table _ _ 0). Qed.

#[global] Hint Resolve len_parents index_parents lengths_table demands_table : python.
#[global] Hint Extern 1 (_ < _ < _)%nat => lia : python.
